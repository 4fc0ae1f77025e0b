import { Gateway as PortableGateway, requestLinkFor } from '../gateway.js';
import type { BareConfig, HttpsGatewayConfig } from '../https-config.js';
import { checkedOptions, type GatewayOptions } from '../options.js';
import { checkedConfig, type GatewayConfig, readGatewayConfig } from './config.js';
import { fileStorage } from './file-storage.js';
import { MqttLink } from './mqtt-link.js';

/** In Node a gateway can also read its config from a file, spool beside it, and speak MQTT. */
export class Gateway extends PortableGateway {
  /** Takes the path of the file that `wardline gateway add` wrote, or its content and a `storage`. */
  static override open(
    source: string | GatewayConfig | HttpsGatewayConfig | BareConfig,
    options: GatewayOptions = {},
  ): Gateway {
    const isPath = typeof source === 'string';
    const checked = checkedOptions(options, isPath ? fileStorage(`${source}.spool`) : undefined);
    const given = isPath ? readGatewayConfig(source) : source;
    const config = checked.transport ? undefined : checkedConfig(given, 'The gateway config');
    return config && 'cert' in config
      ? new Gateway(config, checked, (listener) => new MqttLink(config, listener))
      : new Gateway(given, checked, requestLinkFor(given, checked));
  }
}
