import { Container, type FunctionDefinition, FunctionError } from './container.js';

/** A Lambda function: a pool of warm containers that grows with the number of invocations at once. */
export class LocalFunction {
  readonly name: string;
  readonly arn: string;
  private readonly busy = new Set<Container>();
  private warm: Container[] = [];
  private isStopped = false;

  constructor(
    private readonly definition: FunctionDefinition,
    private readonly log: (line: string) => void,
  ) {
    this.name = definition.name;
    this.arn = definition.arn;
  }

  isIdle(): boolean {
    return this.busy.size === 0;
  }

  async invoke(event: unknown): Promise<unknown> {
    if (this.isStopped) throw new FunctionError('The stack has stopped');
    this.warm = this.warm.filter(({ isAlive }) => isAlive);
    const container = this.warm.pop() ?? new Container(this.definition, this.log);
    this.busy.add(container);
    try {
      return await container.invoke(event);
    } finally {
      this.busy.delete(container);
      this.warm.push(container);
    }
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all([...this.warm, ...this.busy].map((container) => container.end('The stack has stopped')));
  }
}
