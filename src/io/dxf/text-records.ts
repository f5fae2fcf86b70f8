import { show } from '../../core/errors.js';
import { invalidFile } from '../text.js';
import { DxfRecord } from './records.js';

const COMMENT = 999;
const CODE_PAGES: Readonly<Record<string, string>> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };

export function looksLikeDxf(text: string): boolean {
  return /^\s*(999[ \t]*[\r\n]|0+[ \t]*[\r\n]\s*(SECTION|EOF)\b)/i.test(text.slice(0, 4096));
}

/** The encoding that a file's $DWGCODEPAGE names. */
export function declaredCodePage(head: string): string | undefined {
  return codePageEncoding(/\$DWGCODEPAGE[^a-z]{1,16}(\w+)/i.exec(head)?.[1] ?? '');
}

export function codePageEncoding(name: string): string | undefined {
  const page = /^ANSI_(\d+)/i.exec(name)?.[1];
  return page && (CODE_PAGES[page] ?? `windows-${page}`);
}

/** Text DXF is pairs of lines: a group code, then its value. */
export function* textRecords(text: string): Generator<DxfRecord> {
  const newline = text.includes('\n') ? '\n' : '\r';
  let at = 0;
  let line = 0;
  const nextLine = (): string => {
    const found = text.indexOf(newline, at);
    const end = found < 0 ? text.length : found;
    const content = text.slice(at, end).trim();
    at = end + 1;
    line++;
    return content;
  };

  let record: DxfRecord | undefined;
  while (at < text.length && record?.type !== 'EOF') {
    const codeText = nextLine();
    if (codeText === '') continue;
    const code = Number(codeText);
    if (!Number.isInteger(code)) throw invalidFile(`Line ${line} is ${show(codeText)}, where a group code should be.`);
    const value = nextLine();
    if (code === 0) {
      if (record) yield record;
      record = new DxfRecord(value.toUpperCase(), `line ${line}`);
    } else if (code !== COMMENT) {
      record?.codes.push(code);
      record?.values.push(value);
    }
  }
  if (record) yield record;
}
