import { Inflate, zipSync } from "fflate";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";

interface Entry {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

const STORED = 0;
const DEFLATED = 8;
const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const SEE_ZIP64 = 0xffffffff;
/** Deflate expands a thousandfold at most, so a piece of this size cannot overshoot by much. */
const PIECE = 16_384;
const DAMAGED = "The file is a damaged or incomplete archive. Save or download it again.";

/**
 * An archive's files by name. The directory is read here because fflate's own reader checks neither sizes
 * nor checksums, and would return damaged numbers without a word.
 */
export function unzip(
  bytes: Uint8Array,
  wanted: (name: string) => boolean = () => true,
): Record<string, Uint8Array> {
  const entries = guarded(() => readDirectory(bytes)).filter(({ name }) => wanted(name));
  if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.unzippedBytes) {
    throw new InputError(
      `The file unzips to more than ${LIMITS.unzippedBytes / 1e6} MB. Split it, or save the data as CSV.`,
    );
  }
  const files: Record<string, Uint8Array> = Object.create(null);
  for (const entry of entries) {
    if (entry.name in files) throw new InputError(DAMAGED);
    files[entry.name] = guarded(() => unpack(entry));
  }
  return files;
}

/** The same files give the same bytes, in any time zone. */
export function zip(files: Record<string, Uint8Array>): Uint8Array<ArrayBuffer> {
  return new Uint8Array(zipSync(files, { level: 4, mtime: new Date(2000, 0, 1, 12) }));
}

/** Damage shows as a read past the end, or as an error from the inflater. */
function guarded<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(DAMAGED);
  }
}

function readDirectory(bytes: Uint8Array): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number) => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (u32(end) !== DIRECTORY_END) if (bytes.length - --end > 22 + 0xffff) throw new InputError(DAMAGED);
  const end64 = end >= 20 && u32(end - 20) === ZIP64_LOCATOR ? u64(end - 12) : -1;
  const count = end64 < 0 ? u16(end + 10) : u64(end64 + 32);
  let at = end64 < 0 ? u32(end + 16) : u64(end64 + 48);

  const decoder = new TextDecoder();
  const entries: Entry[] = [];
  while (entries.length < count) {
    if (u32(at) !== DIRECTORY_ENTRY) throw new InputError(DAMAGED);
    const nameEnd = at + 46 + u16(at + 28);
    const extrasEnd = nameEnd + u16(at + 30);
    let extra = nameEnd;
    while (extra + 4 <= extrasEnd && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    let widened = 0;
    const [size, packedSize, header] = [24, 20, 42].map((field) =>
      u32(at + field) === SEE_ZIP64 && extra < extrasEnd ? u64(extra + 4 + 8 * widened++) : u32(at + field),
    );
    const name = decoder.decode(bytes.subarray(at + 46, nameEnd));
    const ownNameEnd = header + 30 + u16(header + 26);
    // No checksum covers a name, but each is written twice.
    if (decoder.decode(bytes.subarray(header + 30, ownNameEnd)) !== name) throw new InputError(DAMAGED);
    const start = ownNameEnd + u16(header + 28);
    const packed = bytes.subarray(start, start + packedSize);
    const encrypted = (u16(at + 8) & 1) === 1;
    entries.push({ name, encrypted, method: u16(at + 10), checksum: u32(at + 16), size, packed });
    at = extrasEnd + u16(at + 32);
  }
  const overlaps = entries.reduce((sum, { packed }) => sum + packed.length, 0) > bytes.length;
  if (overlaps || u32(at) === DIRECTORY_ENTRY) throw new InputError(DAMAGED);
  return entries;
}

function unpack({ encrypted, method, checksum, size, packed }: Entry): Uint8Array {
  if (encrypted) throw new InputError("The archive has a password. Save a copy without one and open that.");
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError("The archive is damaged, or compressed in an unusual way. Save it again.");
  }
  const file = new Uint8Array(size);
  let length = 0;
  const take = (piece: Uint8Array) => {
    if (length + piece.length > size) throw new InputError(DAMAGED);
    file.set(piece, length);
    length += piece.length;
  };
  if (method === STORED) take(packed);
  else {
    const inflater = new Inflate(take);
    // The inflater hoards whatever follows the end of a stream, so it is fed no further than needed.
    for (let at = 0, idle = 0; at < packed.length && idle < 16; at += PIECE) {
      const before = length;
      inflater.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
      idle = length === before ? idle + 1 : 0;
    }
  }
  if (length !== size || crc32(file) !== checksum) throw new InputError(DAMAGED);
  return file;
}

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
