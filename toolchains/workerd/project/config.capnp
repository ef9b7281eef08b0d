using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "plain", worker = (
      modules = [(name = "worker", esModule = embed "dist/worker.js")],
      compatibilityDate = "2025-09-01",
    )),
    (name = "compatible", worker = (
      modules = [(name = "worker", esModule = embed "dist/worker.js")],
      compatibilityDate = "2025-09-15",
      compatibilityFlags = ["nodejs_compat"],
    )),
    # The workers may reach no network.
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "plain", http = (), service = "plain"), (name = "compatible", http = (), service = "compatible")],
);
