// The global types of @teqfw/di 2.x that describe its public interface.
type TeqFw_Di_Container = import('../types.js').Container;
type TeqFw_Di_Container__Class = typeof import('../types.js').Container;
type TeqFw_Di_Container_ConfigInput = import('./teqfw-options.js').ContainerOptions;
type TeqFw_Di_Container_Provider<Value = unknown> = Readonly<{ resolve(): Promise<Value> }>;
type TeqFw_Di_Container_ResolutionContext = Readonly<{
  depId: TeqFw_Di_Dto_DepId;
  parent: TeqFw_Di_Dto_DepId | null;
  root: TeqFw_Di_Dto_DepId;
  stack: readonly TeqFw_Di_Dto_DepId[];
}>;

/**
 * The three added fields are strings, which only hooks given to the constructor get. They are optional so that any
 * `DepId` has this type, and `any` so that such a hook can read them without a test.
 */
type TeqFw_Di_Dto_DepId = import('../types.js').DepId & Readonly<{ address?: any; addressKind?: any; lifestyle?: any }>;
type TeqFw_Di_DepId__DTO = TeqFw_Di_Dto_DepId;

type TeqFw_Di_Config_NamespaceRegistry = import('./namespace-registry.js').default;
type TeqFw_Di_Node_Registry_Namespace = import('./namespace-registry.js').default;
type TeqFw_Di_Node_Registry_Namespace__Class = typeof import('./namespace-registry.js').default;
type TeqFw_Di_Node_Registry_Namespace_Entry = import('./namespace-registry.js').NamespaceEntry;
type TeqFw_Di_Node_Registry_Package = import('./package-registry.js').default;
type TeqFw_Di_Node_Registry_Package__Class = typeof import('./package-registry.js').default;
type TeqFw_Di_Node_Registry_Package_Record = import('./package-registry.js').PackageRecord;
