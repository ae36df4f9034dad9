// Imports and requires the modules that its arguments name, and prints a JSON list of their side effects.
import { createHook } from 'node:async_hooks';
import { createRequire } from 'node:module';

/** All that Node itself starts in order to load a module. */
const LOADING = /^(PROMISE|TickObject|FILEHANDLE.*|FSREQ.*)$/;

const require = createRequire(import.meta.url);
const effects = new Set();

for (const name of ['Module', 'Instance', 'Memory', 'compile', 'instantiate', 'validate']) {
  const noting =
    (act) =>
    (...args) => {
      effects.add(`WebAssembly.${name}`);
      return act(...args);
    };
  WebAssembly[name] = new Proxy(WebAssembly[name], {
    apply: noting(Reflect.apply),
    construct: noting((target, args) => Reflect.construct(target, args)),
  });
}

/** Every property of the global object, of the language's own objects and of their prototypes. */
function properties() {
  const owners = { globalThis, Math, JSON, Reflect, WebAssembly, console, 'process.env': process.env };
  for (const type of [Object, Function, Array, String, Number, Symbol, Error, Promise, Map, Set, Float64Array]) {
    Object.assign(owners, { [type.name]: type, [`${type.name}.prototype`]: type.prototype });
  }
  const found = new Map(
    process.eventNames().map((name) => [`process.on(${String(name)})`, process.listenerCount(name)]),
  );
  for (const [name, owner] of Object.entries(owners)) {
    for (const key of Reflect.ownKeys(owner)) {
      // Node turns some globals from getters into values when they are first read.
      const isLazy = owner === globalThis;
      found.set(`${name}.${String(key)}`, isLazy || Object.getOwnPropertyDescriptor(owner, key).value);
    }
  }
  return found;
}

const before = properties();
const hook = createHook({ init: (_id, type) => LOADING.test(type) || effects.add(type) }).enable();
for (const name of process.argv.slice(2)) {
  await import(name);
  require(name);
}
hook.disable();
const after = properties();
for (const key of [...before.keys(), ...after.keys()])
  if (!Object.is(before.get(key), after.get(key))) effects.add(key);
console.log(JSON.stringify([...effects]));
