export default (container) =>
  container
    .addNamespaceRoot('App_', './src', '.mjs', { base: import.meta.url })
    .provide('App_Env$', { value: process.env })
    .provide('App_Job_File$', { fromScope: true })
    .contribute('App_Handlers', 'App_Handler_Checksum$')
    .contribute('App_Handlers', 'App_Handler_Lines$')
    .contribute('App_Handlers', 'App_Handler_Guard$', { before: 'App_Handler_Checksum$' });
