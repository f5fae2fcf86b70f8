import { checkObject } from './check.js';
import type { ErrorCode } from './errors.js';
import { isSlipFor } from './spelling.js';

type KeysOf<Value> = readonly (Value extends object ? keyof Value & string : never)[];

/** What is known of a key that some function didn't take. */
interface Stray {
  /** For each real key that it has been compared with. */
  readonly isSlip: Record<string, boolean>;
  /** The last list beside which there is nothing more to say of it. A list that is a constant gets this short cut. */
  settled?: readonly string[];
}

const strays = /* @__PURE__ */ new Map<string, Stray>();
const MAX_REMEMBERED = 1000;
const warned = /* @__PURE__ */ new Set<string>();

/**
 * Throws unless `value` is an object, and warns of misspelt keys. `keys` are all that the public function takes.
 * Pass options on to another public function by name, not spread, so that a slip gets one warning.
 */
export function checkFields<Value>(value: Value, keys: KeysOf<Value>, name = 'options', code?: ErrorCode): void {
  checkObject(value, name, code);
  warnOfMisspeltKeys(value, keys);
}

/** One console warning for each likely slip, however often it recurs. Other keys pass, since callers spread objects. */
export function warnOfMisspeltKeys<Value>(value: Value, keys: KeysOf<Value>): void {
  if (ArrayBuffer.isView(value)) return;
  for (const key in value) {
    let i = 0;
    while (i < keys.length && keys[i] !== (key as string)) i++;
    if (i === keys.length && strays.get(key)?.settled !== keys) review(value as object, key, keys);
  }
}

function review(fields: { periodic?: unknown }, key: string, keys: readonly string[]): void {
  if (strays.size > MAX_REMEMBERED) strays.clear();
  const { isSlip } = strays.get(key) ?? { isSlip: {} as Stray['isSlip'] };
  const meant = keys.find((real) => {
    isSlip[real] ??= isSlipFor(key, real);
    return isSlip[real];
  });
  const isSettled = !meant || warned.has(key + keys);
  strays.set(key, { isSlip, settled: isSettled ? keys : undefined });
  // Every open spline that is spread brings periodic: false.
  if (isSettled || (key === 'periodic' && !fields.periodic)) return;
  // A key that the right one follows has been translated: { ...theirs, knots: theirs.knotVector }.
  const order = Object.keys(fields);
  if (order.indexOf(meant) > order.indexOf(key)) return;
  warned.add(key + keys);
  const hint = key === 'order' && meant === 'degree' ? ', which is the order less 1' : '';
  console.warn(`deboor: the key "${key}" is ignored; did you mean "${meant}"${hint}?`);
}
