// Runs in JupyterLite's pages, which wait for `siphonbookLive` before they start.
"use strict";

window.siphonbookLive = (async () => {
  const { site, unavailable } = siphonbookPython;
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

  if (unavailable) {
    await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
    document.body.replaceChildren(element("p", { textContent: unavailable }),
      element("a", { href: new URL("index.html", site), textContent: "Back to the book" }));
    document.body.style = "margin: 2rem; font-family: sans-serif";
    return new Promise(() => {});
  }

  // The reader's copy of a chapter hides the book's, so say when the book's has changed.
  async function offerNewEdition({ context }) {
    await context.ready;
    const own = context.model.getMetadata?.("siphonbook");
    if (own?.version !== 1 || !/^(\d\d-[\w-]+|index)\.ipynb$/.test(context.path)) return;
    const response = await fetch(new URL(`live/files/${context.path}`, site));
    const latest = response.ok && await response.json();
    if (!latest || latest.metadata.siphonbook.edition === own.edition) return;
    jupyterapp.commands.addCommand("siphonbook:renew", { execute: () => renew(context, latest) });
    jupyterapp.commands.execute("apputils:notify", {
      message: "This is your own copy, from an earlier release. The book has a newer one. Copies are under File, Open.",
      options: {
        autoClose: false,
        actions: [{ label: "Keep a copy of mine, and open the new one", commandId: "siphonbook:renew" }],
      },
    });
  }

  async function renew(context, latest) {
    const save = (path, content) => jupyterapp.serviceManager.contents.save(path, { type: "notebook", format: "json", content });
    const stamp = new Date().toISOString().slice(0, 19).replaceAll(":", ".");
    const name = context.path.replace(/\.ipynb$/, ` (mine, ${stamp}).ipynb`);
    await save(name, context.model.toJSON());
    context.model.readOnly = true; // so that no autosave undoes what follows
    await save(context.path, latest);
    context.model.dirty = false;
    location.reload();
  }

  // Jupyter marks a file as saved when a save ends, even if it was edited meanwhile.
  const guarded = new WeakSet();
  function keepLateEdits(context) {
    if (!context || guarded.has(context)) return;
    guarded.add(context);
    let isEdited = false;
    context.model.contentChanged.connect(() => (isEdited = true));
    context.saveState.connect((_, state) => {
      if (state === "started") isEdited = false;
      if (state === "completed" && isEdited) context.model.dirty = true;
    });
  }

  const watch = setInterval(() => {
    const widget = window.jupyterapp?.shell.currentWidget;
    if (!widget) return;
    clearInterval(watch);
    keepLateEdits(widget.context);
    jupyterapp.shell.currentChanged?.connect(() => keepLateEdits(jupyterapp.shell.currentWidget?.context));
    if (widget.context) jupyterapp.restored.then(() => offerNewEdition(widget)).catch(console.warn);
  }, 500);

  await siphonbookOffline;
  // Without this mark JupyterLite would remove every service worker of the host, the book's too.
  const worker = navigator.serviceWorker?.controller;
  if (!worker) return;
  const settings = await (await fetch(new URL("live/jupyter-lite.json", site))).json();
  localStorage.setItem(`${worker.scriptURL}-version`, settings["jupyter-config-data"].appVersion);
})().catch(console.warn);
