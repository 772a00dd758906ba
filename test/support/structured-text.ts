// A strict reader of a small part of IEC 61131-3, which it runs as JavaScript. It converts no type, rounds
// every REAL operation to single precision, checks array bounds, and refuses what vendors read differently.
const TOKEN =
  /\s+|\(\*[^]*?\*\)|(L?REAL#-?\d+\.\d+(?:E[+-]?\d+)?|\d+|[A-Za-z]\w*|:=|\.\.|<[=>]|>=|[-+*<>=()[\],;:.])/y;
const RESERVED = new Set(
  `ABS ACTION ADD AND ARRAY AT BOOL BY BYTE CASE CONSTANT DATE DINT DIV DO DT ELSE ELSIF EN ENO EQ EXIT EXP FALSE FOR FROM
  FUNCTION GE GT IF INT LD LE LEFT LEN LIMIT LN LOG LREAL LT MAX MID MIN MOD MOVE MUL MUX NE NOT OF ON OR PROGRAM R REAL
  REPEAT RETAIN RETURN RIGHT S SEL STEP STRING SUB TASK THEN TIME TO TRUE TYPE UNTIL VAR WHILE WITH WORD XOR`.split(
    /\s+/,
  ),
);
/** From the loosest binding to the tightest. */
const OPERATORS = [['OR'], ['AND'], ['=', '<>'], ['<', '>', '<=', '>='], ['+', '-'], ['*']];
const IN_JAVASCRIPT = { OR: '||', AND: '&&', '=': '===', '<>': '!==' };
const ZEROS = { BOOL: 'false', INT: '0', REAL: '0', LREAL: '0' };

function demand(holds, problem) {
  if (!holds) throw new Error(`Structured text: ${problem}.`);
}

function tokensOf(text) {
  demand(/^[ -~\n]*$/.test(text), 'not plain ASCII');
  const tokens = [];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const [at, match] = [TOKEN.lastIndex, TOKEN.exec(text)];
    demand(match, `unreadable at ${text.slice(at, at + 20)}`);
    if (match[1]) tokens.push(match[1].toUpperCase());
    else demand(!/\(\*|\/\*|\/\/|[{}]/.test(match[0].slice(2)), 'a nested comment or a pragma');
  }
  return tokens;
}

const runtime = {
  index: (k, length) => (demand(k >= 0 && k < length, 'an index is out of bounds'), k),
  INT: (value) => (demand(value >= -32768 && value <= 32767, 'an INT overflows'), value),
  REAL: Math.fround,
  LREAL: (value) => value,
};

class Compiler {
  units = new Map();
  at = 0;

  constructor(text) {
    this.tokens = tokensOf(text);
    while (this.at < this.tokens.length) this.unit();
  }

  next = () => this.tokens[this.at++];
  skip = (...choices) => choices.includes(this.tokens[this.at]) && this.next();
  take = (token) => demand(this.skip(token), `expected ${token}, not ${this.tokens[this.at]}`);

  list(item, closing) {
    const items = [item()];
    while (this.skip(',')) items.push(item());
    this.take(closing);
    return items;
  }

  newName(taken) {
    const name = this.next();
    const isValid = /^[A-Z](_?[A-Z\d])*$/.test(name) && name.length <= 31 && !RESERVED.has(name);
    demand(isValid && !taken.has(name) && !this.units.has(name), `${name} cannot be declared`);
    return name;
  }

  unit() {
    const kind = this.skip('FUNCTION_BLOCK', 'PROGRAM');
    demand(kind, 'expected a function block or a program');
    const [name, variables] = [this.newName(this.units), (this.variables = new Map())];
    for (let group; (group = this.skip('VAR_INPUT', 'VAR_OUTPUT', 'VAR'));)
      while (!this.skip('END_VAR'))
        variables.set(this.newName(variables), { group, ...this.declaration() });
    const body = this.statements(`END_${kind}`);
    const fields = [...variables].map(([key, { initial }]) => `${key}: ${initial}`);
    const code = `const v = { ${fields.join(', ')}, run() { ${body} } }; return v;`;
    this.units.set(name, { variables, code });
  }

  declaration() {
    this.take(':');
    let length;
    if (this.skip('ARRAY')) {
      ['[', '0', '..'].forEach(this.take);
      length = Number(this.literal('INT')) + 1;
      [']', 'OF'].forEach(this.take);
    }
    const type = this.next();
    demand(type in ZEROS || this.units.has(type), `${type} is no type`);
    let initial = ZEROS[type] ?? `(() => { ${this.units.get(type).code} })()`;
    if (length) initial = `Array(${length}).fill(${initial})`;
    if (length && this.skip(':=')) {
      this.take('[');
      const items = this.list(() => this.literal(type), ']');
      demand(items.length === length, 'an array has the wrong number of values');
      initial = `[${items.join()}]`;
    }
    this.take(';');
    return { type, length, initial };
  }

  statements(...closings) {
    let code = '';
    while (!(this.closing = this.skip(...closings))) {
      code += this.statement();
      this.take(';');
    }
    return code;
  }

  statement() {
    if (this.skip('IF')) {
      const condition = this.typed('BOOL');
      this.take('THEN');
      const then = this.statements('ELSE', 'END_IF');
      return `if (${condition}) {${then}} else {${this.closing === 'ELSE' ? this.statements('END_IF') : ''}}`;
    }
    const isLoop = this.skip('FOR');
    const { code, type, isWritable } = this.variable();
    if (!isLoop && this.units.has(type)) {
      this.take('(');
      return `${this.list(() => this.argument(code, type), ')').join('')}${code}.run();`;
    }
    demand(isWritable, `${code} cannot be assigned`);
    this.take(':=');
    const assignment = `${code} = ${this.typed(isLoop ? 'INT' : type)};`;
    if (!isLoop) return assignment;
    demand(type === 'INT', 'a loop must count in INT');
    this.take('TO');
    const last = this.typed('INT');
    this.take('DO');
    return `for (${assignment} ${code} <= ${last}; ${code}++) {${this.statements('END_FOR')}}`;
  }

  pin(unit, group) {
    const name = this.next();
    const pin = this.units.get(unit).variables.get(name);
    demand(pin?.group === group, `${name} is not in ${group} of ${unit}`);
    return { name, type: pin.type };
  }

  argument(instance, unit) {
    const { name, type } = this.pin(unit, 'VAR_INPUT');
    this.take(':=');
    return `${instance}.${name} = ${this.typed(type)};`;
  }

  variable() {
    const name = this.next();
    demand(this.variables.has(name), `${name} is not declared`);
    const { type, length, group } = this.variables.get(name);
    if (this.units.has(type) && this.skip('.')) {
      const pin = this.pin(type, 'VAR_OUTPUT');
      return { code: `v.${name}.${pin.name}`, type: pin.type };
    }
    let code = `v.${name}`;
    if (length) {
      this.take('[');
      code += `[index(${this.typed('INT')}, ${length})]`;
      this.take(']');
    }
    return { code, type, isWritable: group !== 'VAR_INPUT' };
  }

  constant() {
    const [, real, digits] = /^(?:(L?REAL)#)?(-?\d.*|TRUE|FALSE)$/.exec(this.tokens[this.at]) ?? [];
    if (!digits) return undefined;
    this.next();
    if (/^[TF]/.test(digits)) return { type: 'BOOL', code: digits.toLowerCase() };
    const [type, value] = [real ?? 'INT', runtime[real ?? 'INT'](Number(digits))];
    demand(Number.isFinite(value), `${digits} overflows`);
    return { type, code: `(${value})`.replace(/^\((\d+)\)$/, '$1') };
  }

  literal = (type) => this.typed(type, this.constant() ?? { type: 'an expression' });

  typed(wanted, { code, type } = this.expression()) {
    demand(type === wanted, `expected ${wanted}, not ${type}`);
    return code;
  }

  operand() {
    if (this.skip('NOT')) return { type: 'BOOL', code: `!${this.typed('BOOL', this.operand())}` };
    const call = this.skip('ABS', 'LIMIT');
    if (!this.skip('(')) return demand(!call, 'expected (') ?? this.constant() ?? this.variable();
    const items = this.list(() => this.expression(), ')');
    demand(items.length === (call === 'LIMIT' ? 3 : 1), 'the wrong number of arguments');
    const { type } = items[0];
    const [a, b, c] = items.map((item) => this.typed(type, item));
    const calls = { ABS: `Math.abs(${a})`, LIMIT: `Math.min(Math.max(${b}, ${a}), ${c})` };
    return { type, code: calls[call] ?? `(${a})` };
  }

  expression(level = 0) {
    if (level === OPERATORS.length) return this.operand();
    let left = this.expression(level + 1);
    for (let operator; (operator = this.skip(...OPERATORS[level]));) {
      const [isLogic, isArithmetic] = [level < 2, level >= 4];
      demand(isLogic === (left.type === 'BOOL'), `${operator} does not take ${left.type}`);
      const right = this.typed(left.type, this.expression(level + 1));
      const code = `(${left.code} ${IN_JAVASCRIPT[operator] ?? operator} ${right})`;
      left = isArithmetic ? { type: left.type, code: left.type + code } : { type: 'BOOL', code };
    }
    return left;
  }
}

/** An instance of a block or program, as a function from its inputs to its outputs, named in capitals. */
export function instanceOf(text, name) {
  const { variables, code } = new Compiler(text).units.get(name.toUpperCase());
  const instance = new Function(...Object.keys(runtime), code)(...Object.values(runtime));
  const outputs = [...variables.keys()].filter((key) => variables.get(key).group === 'VAR_OUTPUT');
  return (inputs = {}) => {
    for (const [key, value] of Object.entries(inputs)) {
      demand(variables.get(key)?.group === 'VAR_INPUT', `${key} is no input`);
      instance[key] = variables.get(key).type === 'REAL' ? Math.fround(value) : value;
    }
    instance.run();
    return Object.fromEntries(outputs.map((key) => [key, instance[key]]));
  };
}
