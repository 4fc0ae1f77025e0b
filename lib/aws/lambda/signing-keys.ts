import { SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import { clientConfig } from '../client-config.js';
import { SigningKeys } from '../signing-keys.js';
import { variable } from './environment.js';

// Impatient, because an SMS waits for its link.
export const keys: SigningKeys = new SigningKeys(
  new SecretsManagerClient(clientConfig(1000)),
  variable('SIGNING_SECRET_ARN'),
);
