nodeLinker: pnp
enableTelemetry: false
