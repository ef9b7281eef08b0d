type TeqFw_Di_Container = import('../types.js').Container;
type TeqFw_Di_Dto_DepId = import('../types.js').DepId;
type TeqFw_Di_Config_NamespaceRegistry = import('./namespace-registry.js').default;
type TeqFw_Di_Node_Registry_Namespace = import('./namespace-registry.js').default;
type TeqFw_Di_Node_Registry_Namespace_Entry = import('./namespace-registry.js').NamespaceEntry;
type TeqFw_Di_Node_Registry_Package = import('./package-registry.js').default;
type TeqFw_Di_Node_Registry_Package_Record = import('./package-registry.js').PackageRecord;
