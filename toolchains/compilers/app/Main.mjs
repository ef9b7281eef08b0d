export const __deps__ = {
  reader: 'App_Store__Reader$$',
  debug: 'App_Settings__debug$',
  cache: 'App_Settings__cache$',
  helpers: 'App_Shape_Helpers$',
  Plain: 'App_Shape_Classes__Plain$',
  Defaulted: 'App_Shape_Classes__Defaulted$',
  Inherited: 'App_Shape_Classes__Inherited$',
  WithField: 'App_Shape_Classes__WithField$',
  Spread: 'App_Shape_Classes__Spread$',
  Rest: 'App_Shape_Classes__Rest$',
  ReadsRest: 'App_Shape_Classes__ReadsRest$',
  Bound: 'App_Shape_Classes__Bound$',
  arrow: 'App_Shape_Factories__arrow$',
  defaulted: 'App_Shape_Factories__defaulted$',
  rest: 'App_Shape_Factories__rest$',
  laterArrow: 'App_Shape_Factories__laterArrow$',
  later: 'App_Shape_Factories__later$',
  Old: 'App_Shape_Factories__Old$',
  Guarded: 'App_Shape_Factories__Guarded$',
  bound: 'App_Shape_Factories__bound$',
};

export default (parts) => ({ ...parts });
