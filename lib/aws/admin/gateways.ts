import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  AttachPolicyCommand,
  AttachThingPrincipalCommand,
  CreateKeysAndCertificateCommand,
  CreateThingCommand,
  DeleteCertificateCommand,
  DeleteThingCommand,
  DescribeEndpointCommand,
  DetachThingPrincipalCommand,
  IoTClient,
  paginateListThingPrincipals,
  paginateListThings,
  UpdateCertificateCommand,
} from '@aws-sdk/client-iot';
import type { GatewayCredentials } from '../../gateway/node/config.js';
import { type Connection, gather, pace } from './connection.js';
import { explained, ServiceError, unlessMissing } from './errors.js';
import type { Outputs } from './outputs.js';

export interface Gateway {
  /** Its thing's name, and its MQTT client id. */
  readonly name: string;
  readonly patientId: string;
}

const MQTTS_PORT = 8883;
/** The lowest quota among the calls made here. */
const CALLS_PER_SECOND = 10;
const DETACH_WAITS_MS = [250, 500, 1000, 2000, 4000, 8000];

/** The IoT things and certificates of one installation. */
export class Gateways {
  private readonly client: IoTClient;
  private readonly turn = pace(CALLS_PER_SECOND);

  constructor(
    connection: Connection,
    private readonly outputs: Outputs,
  ) {
    this.client = new IoTClient(connection);
  }

  async list(patientId?: string): Promise<Gateway[]> {
    const { RuleName } = this.outputs;
    const [attributeName, attributeValue] = patientId ? ['patientId', patientId] : ['installation', RuleName];
    const pages = paginateListThings({ client: this.client, pageSize: 250 }, { attributeName, attributeValue });
    return (await gather(pages, (page) => page.things, this.turn))
      .filter(({ attributes }) => attributes?.installation === RuleName)
      .map(({ thingName = '', attributes }) => ({ name: thingName, patientId: attributes?.patientId ?? '' }));
  }

  /** The private key can't be fetched again, so if `keep` or any other step fails, all is undone. */
  async add(patientId: string, keep?: (credentials: GatewayCredentials) => void): Promise<GatewayCredentials> {
    const { RuleName: ruleName, GatewayPolicy: policyName, BrokerCa: ca } = this.outputs;
    // A thing's name takes no dot, and at most 128 characters.
    const thingName = `${`${ruleName}-${patientId.replaceAll('.', '_')}`.slice(0, 119)}-${randomBytes(4).toString('hex')}`;
    const url = await this.url();
    let principal: string | undefined;
    try {
      const attributePayload = { attributes: { patientId, installation: ruleName } };
      await this.client.send(new CreateThingCommand({ thingName, attributePayload }));
      // Activated last, so that a command that is killed half-way leaves nothing that can connect.
      const made = await this.client.send(new CreateKeysAndCertificateCommand({ setAsActive: false }));
      const { certificateId, certificatePem: cert = '', keyPair } = made;
      principal = made.certificateArn;
      await this.client.send(
        new AttachThingPrincipalCommand({ thingName, principal, thingPrincipalType: 'EXCLUSIVE_THING' }),
      );
      await this.client.send(new AttachPolicyCommand({ policyName, target: principal }));
      await this.client.send(new UpdateCertificateCommand({ certificateId, newStatus: 'ACTIVE' }));
      const credentials = { url, clientId: thingName, patientId, ruleName, cert, key: keyPair?.PrivateKey ?? '', ca };
      keep?.(credentials);
      return credentials;
    } catch (cause) {
      await this.remove(thingName, principal ? [principal] : []).catch(() => {
        const why = (explained(cause) as Error).message;
        throw new ServiceError(`${why}\nIf "wardline gateway list" shows ${thingName}, revoke it.`, { cause });
      });
      throw cause;
    }
  }

  async revoke(thingName: string): Promise<void> {
    const pages = paginateListThingPrincipals({ client: this.client }, { thingName });
    await this.remove(thingName, (await unlessMissing(gather(pages, (page) => page.principals, this.turn))) ?? []);
  }

  private async url(): Promise<string> {
    const { endpointAddress = '' } = await this.client.send(
      new DescribeEndpointCommand({ endpointType: 'iot:Data-ATS' }),
    );
    return `mqtts://${endpointAddress}${endpointAddress.includes(':') ? '' : `:${MQTTS_PORT}`}`;
  }

  /** Access ends at the first step and the thing goes last, so that a second run finds what a first one left. */
  private async remove(thingName: string, principals: readonly string[]): Promise<void> {
    for (const principal of principals) {
      const certificateId = principal.split('/').at(-1);
      await this.turn();
      await unlessMissing(this.client.send(new UpdateCertificateCommand({ certificateId, newStatus: 'INACTIVE' })));
      await unlessMissing(this.client.send(new DetachThingPrincipalCommand({ thingName, principal })));
      await onceDetached(() => this.client.send(new DeleteCertificateCommand({ certificateId, forceDelete: true })));
    }
    await onceDetached(() => this.client.send(new DeleteThingCommand({ thingName })));
  }
}

/** IoT Core detaches in the background, and refuses to delete either side until it has. */
async function onceDetached(remove: () => Promise<unknown>, waitsMs = DETACH_WAITS_MS): Promise<void> {
  try {
    await unlessMissing(remove());
  } catch (error) {
    const isEarly = ['DeleteConflictException', 'InvalidRequestException'].includes((error as Error).name);
    if (!isEarly || waitsMs.length === 0) throw error;
    await sleep(waitsMs[0]);
    await onceDetached(remove, waitsMs.slice(1));
  }
}
