/** Uses every kind of link that a toolchain could lose. */
export async function report(container) {
  const main = await container.get('App_Main$');
  const scope = container.createScope({ App_Customer$: 'Bob' });
  try {
    return { ...(await main.describe()), receipt: (await scope.get('App_Receipt$')).text };
  } finally {
    await scope.dispose();
  }
}
