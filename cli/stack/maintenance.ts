import type { Command } from 'commander';
import { defineList } from './alarms-list.js';

export function define(command: Command): void {
  defineList(command, 'show open sensor faults and silences', ['sensor-fault', 'no-data']);
}
