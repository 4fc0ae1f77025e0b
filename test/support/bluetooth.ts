const uuid = (id: number) => `0000${id.toString(16)}-0000-1000-8000-00805f9b34fb`;
const ADDRESS = '09:09:09:09:09:09';
const CLIENT_CONFIGURATION = 0x2902;

/**
 * A sensor in Chromium's emulated Bluetooth, which the page's chooser picks. Call it before the page loads.
 * The emulation can't push a notification, so `notify` reads the characteristic, which fires the page's own listener.
 */
export async function emulatedSensor(browser, page, { service, characteristic, batteryPercent }) {
  const radio = await browser.newBrowserCDPSession();
  const send = (method: string, parameters: object) => radio.send(`BluetoothEmulation.${method}`, parameters);
  await send('enable', { state: 'powered-on', leSupported: true });
  const knownServiceUuids = [uuid(service)];
  await send('simulatePreconnectedPeripheral', {
    address: ADDRESS,
    name: 'Sensor',
    manufacturerData: [],
    knownServiceUuids,
  });
  const values = new Map();
  const add = async (serviceUuid: number, characteristicUuid: number) => {
    const { serviceId } = await send('addService', { address: ADDRESS, serviceUuid: uuid(serviceUuid) });
    const properties = { read: true, notify: true };
    const { characteristicId } = await send('addCharacteristic', {
      serviceId,
      characteristicUuid: uuid(characteristicUuid),
      properties,
    });
    await send('addDescriptor', { characteristicId, descriptorUuid: uuid(CLIENT_CONFIGURATION) });
    return characteristicId;
  };
  let measurement = '';

  const sensor = {
    /** How often the page has connected, subscribed and read the battery. */
    connections: 0,
    async notify(bytes: number[]) {
      values.set(measurement, bytes);
      await page.evaluate(async () => void (await window.subscribed.readValue()));
    },
    disconnect: () => send('simulateGATTDisconnection', { address: ADDRESS }),
  };
  const respond = (method: string, parameters: object) => send(method, { code: 0, ...parameters }).catch(() => {});
  radio.on('BluetoothEmulation.gattOperationReceived', async (operation) => {
    // The emulation forgets its services at each disconnection.
    if (operation.type === 'discovery') {
      measurement = await add(service, characteristic);
      values.set(await add(0x180f, 0x2a19), [batteryPercent]);
    }
    await respond('simulateGATTOperationResponse', operation);
  });
  radio.on('BluetoothEmulation.characteristicOperationReceived', async ({ characteristicId, type }) => {
    const data = type === 'read' ? Buffer.from(values.get(characteristicId)).toString('base64') : undefined;
    await respond('simulateCharacteristicOperationResponse', { characteristicId, type, data });
    if (type === 'read' && characteristicId !== measurement) sensor.connections++;
  });

  const chooser = await page.context().newCDPSession(page);
  await chooser.send('DeviceAccess.enable');
  // A prompt is announced again as its list changes, and a second answer crashes the browser.
  const answered = new Set();
  chooser.on('DeviceAccess.deviceRequestPrompted', ({ id, devices }) => {
    if (devices.length === 0 || answered.has(id)) return;
    answered.add(id);
    chooser.send('DeviceAccess.selectPrompt', { id, deviceId: devices[0].id }).catch(() => {});
  });
  await page.addInitScript(() => {
    const { prototype } = BluetoothRemoteGATTCharacteristic;
    const { startNotifications } = prototype;
    prototype.startNotifications = function () {
      window.subscribed = this;
      return startNotifications.call(this);
    };
  });
  return sensor;
}
