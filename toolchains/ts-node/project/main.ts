import { Container } from 'latelink';
import { run } from 'latelink/node';
import { Money } from './src/money';
import Till from './src/Till';

const container = new Container().addNamespaceRoot('App_', `${__dirname}/src`, '.ts');
run(container, 'App_Till$').then((till: Till) => {
  const total = till.total('tea');
  console.log(JSON.stringify({ ...total, oneInstance: [till instanceof Till, total instanceof Money] }));
});
