export default { transform: {}, testMatch: ['**/test/*.spec.mjs'], coverageProvider: 'v8' };
