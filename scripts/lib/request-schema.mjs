// The request's JSON Schema. The request's types give the alternatives and the descriptions, and the reader's
// own shapes give the ranges and strike out what it refuses. The compiler keeps those two in step.
import ts from 'typescript';

const TYPES = 'src/request/types.ts';
const DAY = '(0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31';
const FOURTH = '0[48]|[2468][048]|[13579][26]';
const DATE = `(0[1-9]|[1-9]\\d)(\\d\\d-(${DAY})|(${FOURTH})-02-29)|(${FOURTH})00-02-29`;
const HOUR = '([01]\\d|2[0-3])';
const TIME = `[Tt ]${HOUR}:[0-5]\\d(:[0-5]\\d(\\.\\d{1,9})?)?([Zz]|[+-]${HOUR}(:?[0-5]\\d)?)?`;
/** By words in what the reader says that the text must be. */
const PATTERNS = {
  'time of day': '^([01]?\\d|2[0-3]):[0-5]\\d(:[0-5]\\d)?$',
  IANA: '^\\S+$',
  'ISO 8601': `^(${DATE})(${TIME})?$`,
};
/** More entries than any list may have. */
const TOO_LONG = 2 ** 17;

const program = ts.createProgram([TYPES], { strict: true, lib: ['lib.es2022.d.ts'], types: [] });
const checker = program.getTypeChecker();

function declaredType(name) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(TYPES));
  const { declarations } = checker.getExportsOfModule(module).find((symbol) => symbol.name === name);
  return checker.getTypeAtLocation(declarations[0]);
}

/** The alternatives of a type. A type parameter stands for its default. */
function membersOf(type) {
  if (type.isUnion()) return type.types.flatMap(membersOf);
  if (type.isTypeParameter()) return membersOf(type.getDefault());
  // What may be written where dates may.
  if (type.flags & ts.TypeFlags.Conditional) return membersOf(checker.getTypeFromTypeNode(type.root.node.trueType));
  // JSON has no typed arrays.
  return type.flags & ts.TypeFlags.Undefined || type.getProperty('BYTES_PER_ELEMENT') ? [] : [type];
}

const isList = (type) => checker.isArrayLikeType(type) && !(type.flags & ts.TypeFlags.StringLike);
const isRequired = (property) => !(property.flags & ts.SymbolFlags.Optional);
const commentOn = (symbol) => ts.displayPartsToString(symbol?.getDocumentationComment(checker)).replace(/\s+/g, ' ');

/** A value of the type, for the reader to choose its shape by. */
function sampleOf(type) {
  const any = (union) => sampleOf(membersOf(union)[0]);
  if (type.isLiteral()) return type.value;
  if (type.flags & ts.TypeFlags.Number) return 1;
  if (type.flags & ts.TypeFlags.String) return '2000-01-01';
  if (isList(type)) return [null, null];
  const required = type.getProperties().filter(isRequired);
  return Object.fromEntries(required.map((property) => [property.name, any(checker.getTypeOfSymbol(property))]));
}

/** The valibot schemas and actions that `input` meets in turn, down to its own fields or items. */
function stepsFor(schema, input) {
  if (schema.pipe) return schema.pipe.flatMap((step) => stepsFor(step, input));
  if (schema.type === 'lazy') return stepsFor(schema.getter(input), input);
  return schema.type === 'optional' ? stepsFor(schema.wrapped, input) : [schema];
}

const stepOf = (steps, type) => steps.find((step) => step.type === type);

/** What the reader's complaint says that the value must be, as a sentence. */
function allowedBy({ message }) {
  const [, first, rest] = /^must be (.)(.*), but is/.exec(message({ input: undefined }));
  return `${first.toUpperCase()}${rest}.`;
}

function longestList(schema) {
  const takes = (input) => {
    const steps = stepsFor(schema, input);
    if (!stepOf(steps, 'array') || input.length > stepOf(steps, 'max_length').requirement) return false;
    return steps.every((step) => step.type !== 'check' || step.requirement(input));
  };
  let longest = 0;
  for (let stride = TOO_LONG / 2; stride >= 1; stride /= 2) if (takes(new Array(longest + stride))) longest += stride;
  return longest;
}

const definitions = {};
const names = new Map();

function describeFields(type, { entries }) {
  const properties = {};
  for (const property of type.getProperties()) {
    const value = describe(checker.getTypeOfSymbol(property), entries[property.name]);
    if (!value && isRequired(property)) return undefined;
    if (!value) continue;
    const description = [commentOn(property), value.description].filter(Boolean).join(' ');
    // Draft 7 ignores whatever stands beside a reference.
    const described = () => ({ ...(value.$ref ? { allOf: [value] } : value), description });
    properties[property.name] = description ? described() : value;
  }
  const required = type.getProperties().filter(isRequired);
  const description = commentOn(type.symbol) || undefined;
  return {
    description,
    type: 'object',
    properties,
    required: required.map(({ name }) => name),
    additionalProperties: false,
  };
}

/** A named type is defined once for each shape that reads it, which also ends the recursion of choosers. */
function describeObject(type, object) {
  // A refusal that is laid at one field.
  if (type.getProperties().some(({ name }) => !object.entries[name])) return undefined;
  if (!type.isClassOrInterface() && !type.target?.isClassOrInterface()) return describeFields(type, object);
  if (!names.has(object)) {
    let name = type.symbol.name;
    for (let copy = 2; name in definitions; copy++) name = `${type.symbol.name}${copy}`;
    names.set(object, name);
    definitions[name] = undefined;
    definitions[name] = describeFields(type, object);
    if (!definitions[name]) throw new Error(`The reader refuses a required field of ${name}.`);
  }
  return { $ref: `#/definitions/${names.get(object)}` };
}

/** Nothing if the reader refuses this alternative here. */
function describeMember(type, schema) {
  const steps = stepsFor(schema, sampleOf(type));
  const step = (name) => stepOf(steps, name);
  if (step('picklist')) return { enum: step('picklist').options };
  if (step('object')) return describeObject(type, step('object'));
  if (step('number')) {
    const [minimum, maximum] = [step('min_value').requirement, step('max_value').requirement];
    return { description: allowedBy(step('number')), type: step('integer') ? 'integer' : 'number', minimum, maximum };
  }
  if (step('string')) {
    const description = allowedBy(step('string'));
    const pattern = Object.entries(PATTERNS).find(([words]) => description.includes(words))?.[1];
    return pattern ? { description, type: 'string', pattern } : { type: 'string' };
  }
  if (!step('array') || !isList(type)) return undefined;
  return {
    description: allowedBy(step('array')),
    type: 'array',
    items: describe(type.getNumberIndexType(), step('array').item),
    minItems: step('min_length').requirement,
    maxItems: longestList(schema),
  };
}

function describe(type, schema) {
  const described = membersOf(type).map((member) => describeMember(member, schema));
  const anyOf = [...new Map(described.filter(Boolean).map((each) => [JSON.stringify(each), each])).values()];
  return anyOf.length > 1 ? { anyOf } : anyOf[0];
}

/** `reader` is the valibot schema of a request. */
export const requestSchema = (reader) => ({
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'A freebound request',
  description: 'What to price: a contract, a market and a model. Rules that span fields are checked when it is priced.',
  anyOf: ['SpotRequest', 'BasketRequest'].map((name) => describe(declaredType(name), reader)),
  definitions,
});
