/** DXF text from groups written as 'code value', separated by '|' or by line breaks. */
export const groups = (text) =>
  text
    .split(/[|\n]/)
    .map((group) => group.trim())
    .filter(Boolean)
    .map((group) => `${group.replace(' ', '\n')}\n`)
    .join('');

export const section = (name, body) => `0 SECTION|2 ${name}|${body}|0 ENDSEC|`;
export const dxf = (entities, before = '') => groups(`${before}${section('ENTITIES', entities)}0 EOF`);
export const ARCH = '0 SPLINE|71 2|40 0|40 0|40 0|40 1|40 1|40 1|10 0|20 0|10 1|20 2|10 2|20 0';
