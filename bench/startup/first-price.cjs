const [request, options] = JSON.parse(process.argv[2]);
const start = performance.now();
const { price } = require('freebound');
const loaded = performance.now();
price(request, options);
const priced = performance.now();
console.log(JSON.stringify({ load: loaded - start, first: priced - loaded }));
