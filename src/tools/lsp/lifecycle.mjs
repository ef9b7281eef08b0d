// The protocol's lifecycle: nothing is served before `initialize` or after `shutdown`.
import { ErrorCodes, Message } from 'vscode-languageserver/node';

/** @import { MessageStrategy, MessageWriter, ResponseMessage } from 'vscode-languageserver' */

/** @type {(state: string, method: string) => ResponseMessage['error']} Why a message is out of turn, if it is. */
function refusalOf(state, method) {
  if (state === 'shut down') return { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down' };
  if (state === 'new' && method !== 'initialize')
    return { code: ErrorCodes.ServerNotInitialized, message: "The first request must be 'initialize'" };
  if (state === 'running' && method === 'initialize')
    return { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already' };
}

/**
 * A request that is out of turn gets an error, and a notification is dropped. `exit` is always heard.
 * @param {MessageWriter} writer
 * @returns {MessageStrategy}
 */
export function inTurn(writer) {
  let state = 'new';
  return {
    handleMessage(message, next) {
      if (Message.isRequest(message)) {
        const error = refusalOf(state, message.method);
        /** @type {ResponseMessage} */
        const response = { jsonrpc: '2.0', id: message.id, error };
        if (error) return writer.write(response);
        state = message.method === 'shutdown' ? 'shut down' : 'running';
      } else if (Message.isNotification(message) && state !== 'running' && message.method !== 'exit') return;
      return next(message);
    },
  };
}
