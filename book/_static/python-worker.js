// Runs Pyodide for python.js, and answers its messages one at a time, in order.
"use strict";

// Python's start is mostly the compiling of its own modules. This runs first, and spares it half.
const BEFORE_START = `
import gc, sys, zipimport

gc.set_threshold(50_000)
compile_source, last = zipimport._compile_source, [None, None]

def compile_once(path, source):  # zipimport asks twice for each module
    if last[0] != path:
        last[:] = path, compile_source(path, source)
    return last[1]

class Idle:  # stands in for the event loop, since nothing in this worker awaits
    def __getattr__(self, name):
        if name.startswith("__"):
            raise AttributeError(name)
        return lambda *_: None

zipimport._compile_source = compile_once
sys.modules["asyncio"] = sys.modules["pyodide.webloop"] = Idle()`;

const AFTER_START = `
import io, site, sys, zipfile

del sys.modules["asyncio"], sys.modules["pyodide.webloop"]

def unzip(data):
    archive = zipfile.ZipFile(io.BytesIO(data.to_bytes()))
    for_compilers = ".pyi", ".h", ".c", ".pxd", ".a"
    wanted = [name for name in archive.namelist() if not name.endswith(for_compilers)]
    archive.extractall(site.getsitepackages()[0], wanted)
    sys.path_importer_cache.clear()

unzip`;

const BRIDGE = `
import importlib, json, traceback

def call(name, arguments):
    try:
        module, _, function = name.rpartition(".")
        result = getattr(importlib.import_module(module), function)(**json.loads(arguments))
        return json.dumps({"result": result}, allow_nan=False)
    except Exception as error:
        plain = {k: v for k, v in vars(error).items() if isinstance(v, (str, int))}
        details = {"name": type(error).__name__, "message": str(error)}
        missing = error.name if isinstance(error, ModuleNotFoundError) else None
        details["traceback"] = traceback.format_exc()
        return json.dumps({"error": plain | details, "missing": missing})

call`;

let folder, lock, pyodide, call, queue = Promise.resolve();
const report = (text, fraction) => postMessage({ progress: { text, fraction } });
const canonical = (name) => name.toLowerCase().replaceAll("_", "-");

// Pyodide reports no progress, so its downloads are begun here, all at once, and handed to it.
const plainFetch = fetch.bind(self), begun = new Map();
self.fetch = (address, options) => {
  const response = begun.get(String(address));
  begun.delete(String(address));
  return response ?? plainFetch(address, options);
};

async function fetched(file, options) {
  const response = await plainFetch(folder + file, options);
  if (!response.ok) throw new Error(`${file}: ${response.status}`);
  return response;
}

function download(files, what) {
  const total = files.reduce((sum, file) => sum + lock.sizes[file], 0);
  let loaded = 0, shown = 0;
  report(`Loading ${what}`, 0);
  return Promise.all(files.map(async (file) => {
    // The library changes under one name; every other file is named for its version.
    const response = fetched(file, { cache: file === "siphonlib.zip" ? "no-cache" : "default" });
    begun.set(folder + file, response.then((whole) => whole.clone()));
    const reader = (await response).body.getReader();
    for (let chunk; !(chunk = await reader.read()).done;) {
      loaded += chunk.value.length;
      if (loaded / total > shown + 0.01) report(`Loading ${what}`, 0.9 * (shown = Math.min(1, loaded / total)));
    }
  })).then(() => report(`Starting ${what}`, 0.9));
}

function lacking(names, found = new Set()) {
  for (const name of names.map(canonical)) {
    if (!lock.packages[name]) throw new Error(`this copy of the book was built without ${name}`);
    if (found.has(name) || pyodide?.loadedPackages[lock.packages[name].name]) continue;
    lacking(lock.packages[name].depends, found.add(name));
  }
  return [...found];
}

const filesOf = (names) => lacking(names).map((name) => lock.packages[name].file_name);

function fsInit(fileSystem, { sitePackages }) {
  fileSystem.mkdirTree(sitePackages);
  fileSystem.writeFile(`${sitePackages}/sitecustomize.py`, BEFORE_START);
}

async function start() {
  lock = await (await fetched("pyodide-lock.json", { cache: "no-cache" })).json();
  const files = download(["pyodide.asm.wasm", "python_stdlib.zip", ...filesOf(["siphonlib"])], "Python");
  importScripts(`${folder}pyodide.js`, `${folder}pyodide.asm.js`);
  [pyodide] = await Promise.all([loadPyodide({ indexURL: folder, fsInit }), files]);
  // Pyodide's installer would link every one of NumPy's binaries, and a design needs two.
  const unzip = pyodide.runPython(AFTER_START);
  for (const name of lacking(["siphonlib"])) {
    unzip(await (await fetch(folder + lock.packages[name].file_name)).arrayBuffer());
    pyodide.loadedPackages[name] = "default channel";
  }
  call = pyodide.runPython(BRIDGE);
  report("Ready", 1);
}

async function load(names) {
  if (!lacking(names).length) return;
  await download(filesOf(names), names.join(" and "));
  await pyodide.loadPackage(names, { messageCallback() {}, errorCallback() {} });
  if (lacking(names).length) throw new Error(`${lacking(names).join(", ")} could not be installed`);
  report("Ready", 1);
}

// A call that meets an import which is not loaded yet is made again once it is.
async function answer({ packages, name, json }) {
  if (packages) return load(packages).then(() => ({}));
  for (;;) {
    const reply = JSON.parse(call(name, json));
    const holder = Object.values(lock.packages).find(({ imports }) => imports.includes(reply.missing));
    if (!holder || !lacking([holder.name]).length) return reply;
    await load([holder.name]);
  }
}

onmessage = ({ data }) => {
  folder ??= data.folder;
  queue = queue
    .then(async () => (data.folder ? start() : postMessage(await answer(data))))
    .catch((error) => postMessage({
      fatal: `Python could not be loaded or has stopped (${error.message}). Check the connection, and try again.`,
    }));
};
