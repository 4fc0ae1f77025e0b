import type { Command } from 'commander';
import type { Installation } from '../../lib/aws/admin/installation.js';
import { note } from '../terminal/output.js';
import { onTarget } from './target.js';

export function define(command: Command): void {
  onTarget(
    command
      .command('rotate')
      .description('replace the key, which ends every link to a ward page')
      .option('--revoke-alarm-links', 'also end the links in messages already sent'),
    rotate,
  );
}

async function rotate({ care }: Installation, { revokeAlarmLinks = false }): Promise<void> {
  await care.keys.rotate({ revokeAlarmLinks });
  note(
    'Rotated the key. Ward links stop working within a minute. Issue new ward links with "wardline team link TEAM".',
  );
  note(`The links in messages already sent ${revokeAlarmLinks ? 'stop working too' : 'still work'}.`);
}
