// Faults of one kind, of which a layout may have thousands.

const MOST_SHOWN = 10;

/** Words the first few, and counts the rest. */
export class FewOf {
  private readonly keys = new Set<string>();
  private readonly shown: string[] = [];

  constructor(private readonly plural: string) {}

  /** One with a key that was seen before is the same fault. */
  add(key: string, word: () => string): void {
    if (this.keys.size < this.keys.add(key).size && this.shown.length < MOST_SHOWN) this.shown.push(word());
  }

  messages(): string[] {
    const more = this.keys.size - this.shown.length;
    return more > 0 ? [...this.shown, `and there are ${more} more ${this.plural}`] : this.shown;
  }
}
