// Runs before every test file, so that no test or child process can reach AWS or use a developer's profile.
import fc from 'fast-check';
import { OFFLINE } from './offline-environment.mjs';

for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name];
Object.assign(process.env, OFFLINE, { AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true' });
// `cdk synth` runs CDK's slow validator, once.
process.env.CDK_VALIDATION = 'false';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
