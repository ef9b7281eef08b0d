import Container from '../../dist/esm.js';

const page = await new Container().addNamespaceRoot('App_', './src/', '.mjs').get('App_Page_Main$');
page.mount(document.querySelector('textarea'), document.querySelector('pre'));
