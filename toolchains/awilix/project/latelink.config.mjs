import config from './config.js';
import Database from './src/lib/database.js';
import UnitOfWork from './src/request/unitOfWork.js';

export default (container) =>
  container
    .addNamespaceRoot('App_', './src', '.js', { base: import.meta.url })
    .disableFreezing()
    .provide('App_config$', { value: config })
    .provide('App_currentUser$', { fromScope: true })
    .provide('App_lib_database$', { factory: Database, dispose: 'close' })
    .provide('App_request_unitOfWork$', { factory: UnitOfWork, scoped: true, dispose: 'release' });
