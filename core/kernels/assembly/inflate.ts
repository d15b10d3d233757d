// Inflates several zlib streams (RFC 1950 and 1951) side by side. Noise is nearly all literals, each of which waits for
// the length of the last: the processor fills that wait from the other streams. It takes only blocks with codes of their
// own, and gives up on any other and on any fault, for zlib to judge.
import { bitsAt, IS_LITERAL, makeCode, nextSymbol, TABLE } from "./huffman";

const MOST_STREAMS = 4;
const LITERAL_BITS: u32 = 10;
const DISTANCE_BITS: u32 = 8;
const LENGTH_BITS: u32 = 7;
const ENTRY_MASK: u32 = (4 << LITERAL_BITS) - 4;
const END_OF_BLOCK = 256;

// A stream's fields.
const POSITION: usize = 0;
const OUT: usize = 4;
const OUT_END: usize = 8;
/** Of the literals' table: unless it is a literal's, its symbol is still to be taken. */
const LAST_ENTRY: usize = 12;
const OUT_START: usize = 16;
const POSITION_END: usize = 20;
const IS_LAST_BLOCK: usize = 24;
const JOB: usize = 28;
const LITERAL_CODE: usize = 64;
const DISTANCE_CODE: usize = LITERAL_CODE + TABLE + (4 << LITERAL_BITS);
const STREAM_BYTES: usize = DISTANCE_CODE + TABLE + (4 << DISTANCE_BITS);

const streams = memory.data(MOST_STREAMS * <i32>STREAM_BYTES, 64);
const lengthCode = memory.data(<i32>TABLE + (4 << LENGTH_BITS), 16);
/** With room for a last repeat that runs over. */
const lengths = memory.data(320 + 144, 16);
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

function field(position: u32, bits: u32): u32 {
  return <u32>bitsAt(position) & ((1 << bits) - 1);
}

function startBlock(stream: usize): bool {
  let position = load<u32>(stream, POSITION);
  if (position > load<u32>(stream, POSITION_END) || field(position + 1, 2) !== 2) return false;
  store<u32>(stream, field(position, 1), IS_LAST_BLOCK);
  const literals: u32 = 257 + field(position + 3, 5);
  const symbols = literals + 1 + field(position + 8, 5);
  const given: u32 = 4 + field(position + 13, 4);
  if (literals > 286 || symbols - literals > 30) return false;
  position += 17;
  memory.fill(lengths, 0, 19);
  for (let i: u32 = 0; i < given; i++, position += 3)
    store<u8>(lengths + load<u8>(LENGTH_ORDER + i), <u8>field(position, 3));
  if (!makeCode(lengthCode, LENGTH_BITS, lengths, 19, 0)) return false;
  let done: u32 = 0;
  while (done < symbols) {
    const found = inline.always(nextSymbol(lengthCode, LENGTH_BITS, 0, bitsAt(position)));
    const symbol = found >> 4;
    if (found < 0 || (symbol === 16 && done === 0)) return false;
    position += found & 15;
    if (symbol < 16) {
      store<u8>(lengths + done++, <u8>symbol);
      continue;
    }
    const extra: u32 = symbol === 18 ? 7 : symbol - 14;
    const repeats = (symbol === 18 ? 11 : 3) + field(position, extra);
    const length = symbol === 16 ? load<u8>(lengths + done - 1) : 0;
    for (const end = done + repeats; done < end; done++) store<u8>(lengths + done, <u8>length);
    position += extra;
  }
  store<u32>(stream, position, POSITION);
  return (
    done === symbols &&
    makeCode(stream + LITERAL_CODE, LITERAL_BITS, lengths, literals, END_OF_BLOCK) &&
    makeCode(stream + DISTANCE_CODE, DISTANCE_BITS, lengths + literals, symbols - literals, 0)
  );
}

function sumOfLanes(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return <u64>(i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1));
}

function adler32(at: usize, end: usize): u32 {
  let sum: u64 = 1;
  let sumOfSums: u64 = 0;
  while (end - at >= 16) {
    const bytes = min<usize>(4096, (end - at) & ~15);
    let sums = i32x4.splat(0);
    let before = sums;
    let weighted = sums;
    for (const last = at + bytes; at < last; at += 16) {
      const low = v128.load8x8_u(at);
      const high = v128.load8x8_u(at, 8);
      before = i32x4.add(before, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(low, high)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(low, i16x8(16, 15, 14, 13, 12, 11, 10, 9)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(high, i16x8(8, 7, 6, 5, 4, 3, 2, 1)));
    }
    sumOfSums = (sumOfSums + sum * bytes + 16 * sumOfLanes(before) + sumOfLanes(weighted)) % 65_521;
    sum = (sum + sumOfLanes(sums)) % 65_521;
  }
  for (; at < end; at++) {
    sum += load<u8>(at);
    sumOfSums += sum;
  }
  return <u32>(((sumOfSums % 65_521) << 16) | (sum % 65_521));
}

/** Marks the stream's job as done if it has its very size and its sum. */
function finish(stream: usize): void {
  const sumAt = (load<u32>(stream, POSITION) + 7) >> 3;
  const end = load<usize>(stream, OUT_END);
  if (load<usize>(stream, OUT) !== end || (sumAt + 4) * 8 > load<u32>(stream, POSITION_END)) return;
  const isRight = bswap<u32>(load<u32>(sumAt)) === adler32(load<usize>(stream, OUT_START), end);
  store<i32>(load<usize>(stream, JOB), <i32>isRight, 16);
}

/** Takes one symbol of any kind. False when the stream has ended, well or not. */
function takeSymbol(stream: usize): bool {
  let position = load<u32>(stream, POSITION);
  const out = load<usize>(stream, OUT);
  const found = inline.always(nextSymbol(stream + LITERAL_CODE, LITERAL_BITS, END_OF_BLOCK, bitsAt(position)));
  if (found < 0 || position > load<u32>(stream, POSITION_END) || out > load<usize>(stream, OUT_END)) return false;
  position += found & 15;
  const symbol = found >> 4;
  if (symbol <= END_OF_BLOCK) {
    store<u32>(stream, position, POSITION);
    store<u8>(out, <u8>symbol);
    if (symbol < END_OF_BLOCK) store<usize>(stream, out + 1, OUT);
    else if (!load<u32>(stream, IS_LAST_BLOCK)) return startBlock(stream);
    else finish(stream);
    return symbol < END_OF_BLOCK;
  }
  let length = <u32>(symbol - 254);
  if (symbol === 285) length = 258;
  else if (symbol > 264) {
    const extra = <u32>(symbol - 261) >> 2;
    length = 3 + ((4 + ((symbol - 261) & 3)) << extra) + field(position, extra);
    position += extra;
  }
  const back = inline.always(nextSymbol(stream + DISTANCE_CODE, DISTANCE_BITS, 0, bitsAt(position)));
  position += back & 15;
  const extra = <u32>max(0, (back >> 5) - 1);
  const distance = 1 + (back < 32 ? back >> 4 : ((2 + ((back >> 4) & 1)) << extra) + field(position, extra));
  const end = out + length;
  if (back < 0 || <usize>distance > out - load<usize>(stream, OUT_START) || end > load<usize>(stream, OUT_END))
    return false;
  if (distance >= 8) for (let at = out; at < end; at += 8) store<u64>(at, load<u64>(at - distance));
  else for (let at = out; at < end; at++) store<u8>(at, load<u8>(at - distance));
  store<u32>(stream, position + extra, POSITION);
  store<usize>(stream, end, OUT);
  return true;
}

/** Takes five literals, or those before another symbol, which has no length there and so is met again. No branch. */
function takeLiterals<Slot>(): void {
  // A type's alignment numbers the stream, since only a constant can be the offset of a load.
  const stream = streams + STREAM_BYTES * alignof<Slot>();
  const entries = stream + LITERAL_CODE + TABLE;
  const position = load<u32>(stream, POSITION);
  const out = load<usize>(stream, OUT);
  // Two bits early, so that masking them gives an entry's offset.
  let bits = inline.always(bitsAt(position - 2));
  let at = <u32>bits & ENTRY_MASK;
  let total: u32 = 0;
  store<u8>(out, load<u8>(at, entries + 3), 0);
  total += load<u32>(at, entries);
  bits >>= load<u32>(at, entries);
  at = <u32>bits & ENTRY_MASK;
  store<u8>(out, load<u8>(at, entries + 3), 1);
  total += load<u32>(at, entries);
  bits >>= load<u32>(at, entries);
  at = <u32>bits & ENTRY_MASK;
  store<u8>(out, load<u8>(at, entries + 3), 2);
  total += load<u32>(at, entries);
  bits >>= load<u32>(at, entries);
  at = <u32>bits & ENTRY_MASK;
  store<u8>(out, load<u8>(at, entries + 3), 3);
  total += load<u32>(at, entries);
  bits >>= load<u32>(at, entries);
  at = <u32>bits & ENTRY_MASK;
  store<u8>(out, load<u8>(at, entries + 3), 4);
  total += load<u32>(at, entries);
  store<u32>(stream, load<u32>(at, entries), LAST_ENTRY);
  store<u32>(stream, position + (total & 255), POSITION);
  store<usize>(stream, out + ((total >> 8) & 255), OUT);
}

let running = 0;

/** A stream that has ended keeps its turn, and finds no literal. */
function park(stream: usize): void {
  memory.fill(stream, 0, DISTANCE_CODE);
  store<u32>(stream, 8 * lengths, POSITION);
  store<usize>(stream, lengths, OUT);
}

function attend(stream: usize): void {
  if (load<u32>(stream, LAST_ENTRY) & IS_LITERAL && load<usize>(stream, OUT) <= load<usize>(stream, OUT_END)) return;
  if (load<usize>(stream, JOB) === 0 || takeSymbol(stream)) return;
  park(stream);
  running--;
}

function start(stream: usize, job: usize): bool {
  const input = load<u32>(job);
  const out = load<usize>(job, 8);
  const header = <u32>bswap<u16>(load<u16>(input));
  store<u32>(stream, (input + 2) * 8, POSITION);
  store<u32>(stream, (input + load<u32>(job, 4)) * 8, POSITION_END);
  store<usize>(stream, out, OUT);
  store<usize>(stream, out, OUT_START);
  store<usize>(stream, out + load<usize>(job, 12), OUT_END);
  store<u32>(stream, IS_LITERAL, LAST_ENTRY);
  store<usize>(stream, job, JOB);
  return (header & 0x8f20) === 0x0800 && header % 31 === 0 && startBlock(stream);
}

/**
 * Each of at most four jobs is five int32: its input's address and bytes, its output's, and a zero that becomes 1 if it is inflated.
 * Up to 16 bytes past an output are spoiled, and a broken input is read past its end.
 */
export function inflateStreams(jobs: usize, count: i32): void {
  running = 0;
  for (let i = 0; i < MOST_STREAMS; i++) {
    const stream = streams + STREAM_BYTES * i;
    if (i < count && start(stream, jobs + 20 * i)) running++;
    else park(stream);
  }
  while (running > 0) {
    inline.always(takeLiterals<u8>());
    inline.always(attend(streams + 1 * STREAM_BYTES));
    inline.always(takeLiterals<u16>());
    inline.always(attend(streams + 2 * STREAM_BYTES));
    inline.always(takeLiterals<u32>());
    inline.always(attend(streams + 3 * STREAM_BYTES));
    inline.always(takeLiterals<u64>());
    inline.always(attend(streams + 0 * STREAM_BYTES));
  }
}
