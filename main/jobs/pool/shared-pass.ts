/** One job's part in a shared pass. It must call `leave` when it ends, however it ends. */
export type Share<Input, Output> = {
  /** Once only. The inputs are by rising key: those of one key, from all jobs, make one task. */
  outputsOf(inputs: ReadonlyMap<number, Input>): AsyncGenerator<Output, void>;
  leave(): void;
};

type Member<Input, Output> = {
  inputs?: ReadonlyMap<number, Input>;
  hasLeft: boolean;
  waiting?: PromiseWithResolvers<Output>;
};

/**
 * Lets several jobs go over the same data in one pass. It starts when each has given its inputs or left, and hands out
 * a task's outputs only when every job is ready for them, in the jobs' order: none runs ahead, whatever the threads.
 */
export class SharedPass<Input, Output> {
  readonly shares: readonly Share<Input, Output>[];
  readonly #members: Member<Input, Output>[];
  #failure: unknown;
  #changed = Promise.withResolvers<void>();

  constructor(jobs: number, run: (tasks: Iterable<Input[]>) => AsyncIterable<Output[]>) {
    this.#members = Array.from({ length: jobs }, () => ({ hasLeft: false }));
    this.shares = this.#members.map((member) => ({
      outputsOf: (inputs) => this.#outputsOf(member, inputs),
      leave: () => this.#leave(member, new Error("The work was stopped.")),
    }));
    this.#handOut(run).catch((error) => {
      this.#failure = error;
      for (const member of this.#members) this.#leave(member, error);
    });
  }

  #leave(member: Member<Input, Output>, reason: unknown): void {
    member.hasLeft = true;
    member.waiting?.reject(reason);
    this.#changed.resolve();
  }

  async *#outputsOf(member: Member<Input, Output>, inputs: ReadonlyMap<number, Input>): AsyncGenerator<Output, void> {
    member.inputs = inputs;
    this.#changed.resolve();
    for (let left = inputs.size; left > 0; left--) {
      if (member.hasLeft) throw this.#failure ?? new Error("The work was stopped.");
      member.waiting = Promise.withResolvers();
      this.#changed.resolve();
      yield await member.waiting.promise;
    }
  }

  async #until(isReady: (member: Member<Input, Output>) => boolean, members = this.#members): Promise<void> {
    while (!members.every((member) => member.hasLeft || isReady(member))) {
      await this.#changed.promise;
      this.#changed = Promise.withResolvers();
    }
  }

  async #handOut(run: (tasks: Iterable<Input[]>) => AsyncIterable<Output[]>): Promise<void> {
    await this.#until(({ inputs }) => inputs !== undefined);
    const members = this.#members;
    const keys = [...new Set(members.flatMap(({ inputs }) => [...(inputs?.keys() ?? [])]))].sort((a, b) => a - b);
    const takers: Member<Input, Output>[][] = [];
    function* tasks() {
      for (const key of keys) {
        const own = members.filter(({ hasLeft, inputs }) => !hasLeft && inputs!.has(key));
        if (own.length === 0) continue;
        takers.push(own);
        yield own.map(({ inputs }) => inputs!.get(key)!);
      }
    }
    for await (const outputs of run(tasks())) {
      const own = takers.shift()!;
      await this.#until(({ waiting }) => waiting !== undefined, own);
      for (const [i, member] of own.entries()) {
        member.waiting?.resolve(outputs[i]!);
        member.waiting = undefined;
      }
    }
  }
}
