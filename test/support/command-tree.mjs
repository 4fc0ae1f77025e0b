import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/** Every command of a built `wardline`: what each `offers`, and what it `needs`. It takes over the process's commander. */
export async function describeCommands(bin) {
  const { Command } = createRequire(bin)('commander');
  let program;
  Command.prototype.parseAsync = async function keep() {
    program = this;
  };
  // The program defines only the command that it is asked for, so it is loaded afresh for each.
  async function load(...args) {
    process.argv = [process.execPath, bin, ...args];
    await import(`${pathToFileURL(bin)}?${args}`);
    return program;
  }
  const root = await load();
  const commands = { wardline: describe(root) };
  function add(command, parent) {
    const path = `${parent} ${command.name()}`;
    commands[path] = describe(command);
    for (const child of command.commands) add(child, path);
  }
  for (const [at, command] of root.commands.entries()) add((await load(command.name())).commands[at], 'wardline');
  return commands;
}

function describe({ registeredArguments, options }) {
  const [offers, needs] = [[], []];
  for (const [at, argument] of registeredArguments.entries()) {
    const name = `argument ${at + 1}, ${argument.name()}`;
    offers.push(name, ...extras(name, argument));
    if (argument.required) needs.push(name);
  }
  for (const option of options) {
    for (const flag of [option.short, option.long].filter(Boolean)) {
      if (option.required || option.optional) offers.push(`${flag} VALUE`);
      if (!option.required) offers.push(flag);
      offers.push(...extras(flag, option));
    }
    if (option.mandatory && option.defaultValue === undefined) needs.push(option.long);
  }
  return { offers, needs };
}

function extras(name, { variadic, argChoices = [] }) {
  return [...(variadic ? [`${name}...`] : []), ...argChoices.map((choice) => `${name} ${choice}`)];
}
