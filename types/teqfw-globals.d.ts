type TeqFw_Di_Container = import('../types.js').Container;
type TeqFw_Di_Dto_DepId = import('../types.js').DepId;
