export default (container) =>
  container
    .addNamespaceRoot('App_', './src', '.mjs', { base: import.meta.url })
    .addNamespaceRoot('Data_', './data', '.json', { base: import.meta.url })
    .alias('App_Mailer', globalThis.process?.env.SMTP_URL ? 'App_Mailer_Smtp' : 'App_Mailer_Log')
    .provide('App_Customer$', { fromScope: true });
