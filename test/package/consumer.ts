// Type-checked against the installed package by check.mjs. It names every exported type, which pins them.
import { App, Stack } from 'aws-cdk-lib';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import * as wardline from 'wardline';
import { Wardline, type WardlineProps } from 'wardline/cdk';
import * as gateway from 'wardline/gateway';

export type Exported = [
  [wardline.Settings, wardline.SettingsInput, wardline.DetectorName, wardline.PatientState, wardline.WardEvent],
  [wardline.Sample, wardline.Readings, wardline.SensorReadings, wardline.SignalName, wardline.Batch],
  [wardline.Recording, wardline.RecordingOptions, wardline.PatientOptions, wardline.ScenarioName],
  [gateway.GatewayConfig, gateway.GatewayOptions, gateway.Backlog, gateway.Dropped],
  [gateway.SensorReadings, gateway.SpoolStorage, gateway.WardEvent, gateway.KeyValueStore, gateway.Transport],
  [gateway.HttpsGatewayConfig, gateway.GatewayStatus, gateway.Measurement, gateway.BatteryOwner],
];

const settings = wardline.parseSettings({ detector: 'corroborated' });
const state = wardline.initialState('bed-1', settings);
export const events: readonly wardline.WardEvent[] = wardline.step(settings, state, wardline.sampleOf(0, { hr: 72 }));
// @ts-expect-error There is no such signal.
wardline.sampleOf(0, { heartRate: 72 });

const props: WardlineProps = { expectedPatients: 500, settings: { escalation: { repeats: 2 } } };
export const topic: ITopic = new Wardline(new Stack(new App()), 'Wardline', props).eventsTopic;
// @ts-expect-error There is no such detector.
export const misspelt: WardlineProps = { settings: { detector: 'none' } };

const phone = gateway.Gateway.open('bed-1.gateway.json', { onEvent: (event) => event.priority.toUpperCase() });
export const left: gateway.Backlog = await phone.close();
// @ts-expect-error A reading is a number.
phone.add({ hr: '72' });
