// The prefix codes of RFC 1951. Positions count bits from the start of the memory.

/** A code: how many symbols have each length, those symbols in order, and a table by its next few bits. */
const SYMBOLS: usize = 64;
export const TABLE: usize = 704;

/**
 * A literal's entry in a table has its length, this bit, and the literal in its top byte. Any other symbol's length is
 * in the third byte, so that a run of literals stops at it, and on top is how far it lies past the literals.
 */
export const IS_LITERAL: u32 = 0x100;

/** At least 57 bits. */
export function bitsAt(position: u32): u64 {
  return load<u64>(position >> 3) >> (position & 7);
}

const nextSlots = memory.data(16 * 4, 16);

/** From a byte for each symbol's length. False if they are no code. `literals`, 0 or 256, stand for themselves. */
export function makeCode(code: usize, tableBits: u32, lengths: usize, symbols: u32, literals: u32): bool {
  memory.fill(code, 0, SYMBOLS);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = code + 4 * <usize>load<u8>(lengths + symbol);
    store<u32>(count, load<u32>(count) + 1);
  }
  let room = 1;
  let slot = code + SYMBOLS;
  for (let length = 1; length < 16; length++) {
    room = 2 * room - load<i32>(code + 4 * length);
    if (room < 0) return false;
    store<usize>(nextSlots + 4 * length, slot);
    slot += 2 * load<u32>(code + 4 * length);
  }
  store<usize>(nextSlots, slot);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const next = nextSlots + 4 * <usize>load<u8>(lengths + symbol);
    store<u16>(load<usize>(next), <u16>symbol);
    store<usize>(next, load<usize>(next) + 2);
  }

  // The table doubles with each length. Words are read from their first bit on, so `word` counts up from its top.
  const table = code + TABLE;
  let word: u32 = 0;
  slot = code + SYMBOLS;
  store<u32>(table, 0);
  for (let length: u32 = 1; length <= tableBits; length++) {
    memory.copy(table + (2 << length), table, 2 << length);
    for (const end = slot + 2 * load<u32>(code + 4 * length); slot < end; slot += 2) {
      const symbol = <u32>load<u16>(slot);
      store<u32>(table + 4 * word, (symbol << 24) | (symbol < literals ? IS_LITERAL | length : length << 16));
      const highestZero = <u32>0x80000000 >> clz(word ^ ((1 << length) - 1));
      word = (word & (highestZero - 1)) | highestZero;
    }
  }
  return true;
}

function longSymbol(code: usize, bits: u64): i32 {
  let index = 0;
  let rank = 0;
  for (let length = 1; length < 16; length++, bits >>= 1) {
    rank = 2 * rank + <i32>(bits & 1);
    const count = load<i32>(code + 4 * length);
    if (rank < count) return ((<i32>load<u16>(code + 2 * (index + rank), SYMBOLS)) << 4) | length;
    index += count;
    rank -= count;
  }
  return -1;
}

/** The symbol that `bits` start with, times 16, plus its length; −1 if they start with none. */
export function nextSymbol(code: usize, tableBits: u32, literals: u32, bits: u64): i32 {
  const entry = load<u32>(code + 4 * (<u32>bits & ((1 << tableBits) - 1)), TABLE);
  if (entry === 0) return longSymbol(code, bits);
  const symbol = (entry >> 24) + (literals & ~entry);
  return <i32>((symbol << 4) | ((entry | (entry >> 16)) & 15));
}
