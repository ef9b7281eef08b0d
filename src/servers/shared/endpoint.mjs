// Serves one route of a controller in two steps, which the framework runs one after the other: `prepare` as the last
// hook or middleware, and `handle` as the handler. So the framework gets exactly what the controller's method returns,
// whether or not the controller had to be awaited.
import { LinkError, isFunction, isPromise } from '../../core/seam/shared.mjs';
import { nameOf } from './routes.mjs';

/** @import { Route } from '../../../types/http.js' */
/** @import { Delivery } from '../../core/seam/types.js' */
/** @import { Exchange } from './exchange.mjs' */

/** @typedef {(exchange: Exchange) => Delivery | Promise<Delivery>} ControllerFor Gives the controller of a request. */

export class Endpoint {
  #route;
  #controllerFor;

  /**
   * @param {Route} route
   * @param {ControllerFor} controllerFor
   */
  constructor(route, controllerFor) {
    this.#route = route;
    this.#controllerFor = controllerFor;
  }

  /**
   * Gets the request's controller, and then lets the framework go on.
   * @param {Exchange} exchange
   * @param {(error?: any) => void} next
   */
  prepare(exchange, next) {
    /** @param {Delivery} controller */
    const proceed = (controller) => {
      exchange.prepared = { endpoint: this, controller };
      next();
    };
    exchange.enter(() => {
      const controller = this.#controllerFor(exchange);
      if (isPromise(controller)) exchange.work.waitFor(controller).then(proceed).catch(next);
      else proceed(controller);
    });
  }

  /**
   * Whether `handle` may be called.
   * @param {Exchange} exchange
   */
  isPrepared(exchange) {
    return exchange.prepared?.endpoint === this;
  }

  /**
   * Calls the route's method on the controller that was prepared.
   * @param {Exchange} exchange
   * @param {unknown[]} args
   * @returns {unknown}
   */
  handle(exchange, args) {
    const { handler } = this.#route;
    const controller = exchange.prepared?.controller.value;
    const method = controller?.[handler];
    if (isFunction(method)) return Reflect.apply(method, controller, args);
    throw new LinkError('E_DESCRIPTOR', `The ${nameOf(this.#route)} names a missing method '${handler}'`);
  }
}
