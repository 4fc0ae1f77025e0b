import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { DEFAULT_PRESET, PRESET_NAMES, type PresetName } from '../../lib/detect/presets.js';
import { DEFAULT_DETECTOR, DETECTOR_NAMES, overlay, parseSettings } from '../../lib/detect/settings.js';
import { ValidationError } from '../../lib/validated.js';

export interface SettingsFlags {
  readonly config?: string;
  readonly detector?: string;
  readonly preset?: PresetName;
}

/** It has no default of its own, which would hide the preset of a file or of the installation. */
export function presetOption(): Option {
  const meaning = `the defaults that other settings go over (built-in default: ${DEFAULT_PRESET})`;
  return new Option('--preset <name>', meaning).choices(PRESET_NAMES);
}

export function addSettingsOptions(command: Command): Command {
  return command
    .addOption(presetOption())
    .option('--detector <name>', `${DETECTOR_NAMES.join(', ')} (built-in default: ${DEFAULT_DETECTOR})`)
    .option('--config <file>', "a patient's settings, as JSON");
}

/** The settings that the flags ask for, checked, and without the defaults. */
export function settingsInput({ config, detector, preset }: SettingsFlags): unknown {
  const written = config === undefined ? {} : readJson(config);
  parseSettings(written);
  const input = overlay(written, { ...(detector !== undefined && { detector }), ...(preset && { preset }) });
  parseSettings(input);
  return input;
}

function readJson(path: string): unknown {
  try {
    const bytes = readFileSync(path);
    return JSON.parse(new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch (cause) {
    throw new ValidationError(`Can't read the settings in ${path}: ${(cause as Error).message}`, { cause });
  }
}
