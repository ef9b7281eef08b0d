// POST /loan/borrow calls `borrow` of the loan controller, in a scope of its own.
const { createServer } = require('node:http');
const { json } = require('node:stream/consumers');

module.exports = (root) =>
  createServer(async (request, response) => {
    const [, name, method] = request.url.split('/');
    const body = await json(request);
    const scope = root.openScope(request.headers['x-user']);
    let answer;
    try {
      answer = await (await scope.controller(name))[method](body);
    } catch (error) {
      response.statusCode = 400;
      answer = error.message;
    }
    await scope.dispose();
    response.end(JSON.stringify(answer));
  });
