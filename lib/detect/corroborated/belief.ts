import { EMPTY, has, intersection, type SignalSet, union, without } from '../../vitals/signal-set.js';

/** Why a signal isn't believed. */
export type Flaw =
  | 'no reading'
  | 'impossible'
  | 'no pulsation'
  | 'jump'
  | 'erratic'
  | 'disagrees'
  | 'damped'
  | 'shifted'
  | 'patchy'
  | 'frozen';

/** A flaw that was found in some signals, and those that were found before it. */
interface Finding {
  readonly signals: SignalSet;
  readonly flaw: Flaw;
  readonly earlier: Finding | undefined;
}

/** How far each signal of one sample can be believed. It never changes: each check gives a new one. */
export class Belief {
  /** Believed, and not frozen: these can vouch for the patient and for other sensors. */
  readonly working: SignalSet;
  readonly believed: SignalSet;

  private constructor(
    /** The signals whose value could be a living body's. */
    readonly usable: SignalSet,
    /** The usable signals that are suspect all the same. */
    readonly doubted: SignalSet,
    /** The signals whose sensor has lately been too still to overrule another. */
    readonly still: SignalSet,
    /** The signals that are stuck. They can still raise an alarm, but can't vouch for anything. */
    readonly frozen: SignalSet,
    /** The signals whose sensor is shown to work by another. */
    readonly confirmed: SignalSet,
    private readonly findings: Finding | undefined,
  ) {
    this.believed = without(usable, doubted);
    this.working = without(this.believed, frozen);
  }

  /** Before any check, every value that a body could produce is believed. */
  static atFaceValue(possible: SignalSet, impossible: SignalSet): Belief {
    const finding = { signals: impossible, flaw: 'impossible', earlier: undefined } as const;
    return new Belief(possible, EMPTY, EMPTY, EMPTY, EMPTY, impossible === EMPTY ? undefined : finding);
  }

  /** For a signal that is unusable, doubted or frozen: the latest flaw that was found in it. */
  flawOf(signal: number): Flaw {
    let finding = this.findings;
    while (finding && !has(finding.signals, signal)) finding = finding.earlier;
    return finding?.flaw ?? 'no reading';
  }

  isDoubtedFor(signal: number, flaw: Flaw): boolean {
    return has(this.doubted, signal) && this.flawOf(signal) === flaw;
  }

  rejecting(signals: SignalSet, flaw: Flaw): Belief {
    const { usable, doubted, still, frozen, confirmed, findings: earlier } = this;
    const finding = { signals, flaw, earlier };
    return new Belief(without(usable, signals), without(doubted, signals), still, frozen, confirmed, finding);
  }

  doubting(suspects: SignalSet, flaw: Flaw): Belief {
    const { usable, doubted, still, frozen, confirmed, findings: earlier } = this;
    const signals = intersection(suspects, usable);
    return new Belief(usable, union(doubted, signals), still, frozen, confirmed, { signals, flaw, earlier });
  }

  /** `cleared` are no longer doubted. */
  confirming(signals: SignalSet, cleared: SignalSet): Belief {
    const { usable, doubted, still, frozen, confirmed, findings } = this;
    return new Belief(usable, without(doubted, cleared), still, frozen, union(confirmed, signals), findings);
  }

  withStillness(still: SignalSet, frozen: SignalSet): Belief {
    const { usable, doubted, confirmed, findings: earlier } = this;
    return new Belief(usable, doubted, still, frozen, confirmed, { signals: frozen, flaw: 'frozen', earlier });
  }
}
