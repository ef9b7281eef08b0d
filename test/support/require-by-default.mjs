// Preloaded with --import, this makes the whole suite load its files through requireImporter.
import { nodeHost } from '../../src/hosts/node/host.mjs';
import { requireImporter } from '../../src/hosts/node/require-importer.mjs';

const { discoverInOrder, importModule } = nodeHost;
nodeHost.importModule = (url, importer) => importModule(url, importer ?? requireImporter);
nodeHost.discoverInOrder = (linker, edges, importer) => discoverInOrder(linker, edges, importer ?? requireImporter);
