// The designer: joins the form, the results, the stored projects and Python.
"use strict";

(() => {
  const SURVEY = "ground.points";
  const PAUSE = 200; // ms without a key before an edit is calculated
  const LARGEST_FILE = 50e6, LONG_LINK = 8000, LONGEST_LINK = 500_000;
  const root = document.getElementById("designer");
  const part = (name) => document.getElementById(`designer-${name}`);
  const progress = root.querySelector("progress");
  const python = window.siphonbookPython;
  const examples = new Map(Object.entries(JSON.parse(part("examples").textContent)));
  const form = new DesignerForm(root, edited);
  const results = new DesignerResults(root);
  const store = new DesignerStore(form.isName);

  let project = {}; // { id } if stored, { example }, or { label }. A new object for each one opened.
  let revision = 0; // a reply to an earlier one is dropped
  let dropped = null; // the survey's file, to read again if its settings change
  let outcome = { state: "stored" };
  let jobs = 0, loading = null, isCalculating = false, timer = null;

  // Python

  async function call(name, argumentsByName) {
    jobs++;
    showStatus();
    try {
      return await python.call(`siphonlib._site.designer_calls.${name}`, argumentsByName);
    } finally {
      if (!--jobs) loading = null;
      showStatus();
    }
  }

  // One calculation is in flight at a time, and the edits made meanwhile share the next.
  async function calculate() {
    clearTimeout(timer);
    timer = null;
    if (isCalculating) return;
    isCalculating = true;
    const asked = revision;
    const reply = await call("calculate", { form: form.values }).catch((error) => ({ error }));
    isCalculating = false;
    if (outcome.state !== "working") return;
    if (asked !== revision && !isInterruption(reply.error)) return timer ?? calculate();
    if (reply.error) fail(reply.error);
    else showReply(reply, "current");
  }

  function recalculate(pause = 0) {
    revision++;
    clearTimeout(timer);
    timer = setTimeout(calculate, pause);
    python.start().catch(() => {}); // it loads during the pause, and the calculation reports a failure
    settle({ state: "working" });
  }

  const isInterruption = (error) => ["Cancelled", "Unavailable"].includes(error?.name);

  function fail(error) {
    if (error.name === "ProjectError") return settle({ state: "fault", name: error.key, text: error.message });
    const text = isInterruption(error) ? error.message : `The library could not finish (${error.name}: ${error.message}).`;
    settle({ state: "stopped", text: python.unavailable ? "Python cannot run here." : text });
  }

  // What the page says

  function showReply({ ground, result, fault }, state) {
    part("ground").innerHTML = ground;
    if (fault) return settle({ state: "fault", ...fault });
    results.show(result);
    form.showChosen(result.chosen);
    settle({ state });
  }

  function settle(next) {
    outcome = next;
    root.dataset.state = next.state;
    if (next.state !== "working") form.showFault(next.state === "fault" ? next : null);
    showStatus();
  }

  function showStatus() {
    const { state, name, text } = outcome, word = results.current?.word;
    const isBusy = jobs > 0 || state === "working";
    const kept = word ? " The results shown are from before this edit." : "";
    const said = {
      stored: `${word}. A stored example: change any value.`,
      current: `${word}.${project.id ? " Kept in this browser." : ""}`,
      empty: "Begin with the design flow.",
    }[state] ?? text + kept;
    const message = isBusy ? `${loading?.text ?? "Calculating"}…` : said;
    if (part("status").textContent !== message) part("status").textContent = message;
    progress.hidden = !isBusy;
    if (loading) progress.value = loading.fraction;
    else progress.removeAttribute("value");
    part("stop").hidden = !isBusy;
    part("run").hidden = isBusy || state !== "stopped" || Boolean(python.unavailable);
    part("fault").hidden = isBusy || state !== "fault" || !form.control(name);
  }

  function notify(text = "") {
    part("notice").textContent = [text, python.unavailable].filter(Boolean).join(" ");
    if (text) part("notice").scrollIntoView({ block: "nearest" });
  }

  function listProjects() {
    const group = (label, options) => {
      const element = Object.assign(document.createElement("optgroup"), { label });
      element.append(...options);
      return options.length ? [element] : [];
    };
    const own = store.list().map(({ id, time, form: values }) => {
      if (!values) return Object.assign(new Option("Saved by a later version of the book"), { disabled: true });
      const when = new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
      return new Option(`${values.title?.slice(0, 60) || "Untitled"} (${when})`, `id:${id}`);
    });
    part("projects").replaceChildren(
      ...(project.label ? [new Option(project.label, "")] : []),
      ...group("Yours, in this browser", own),
      ...group("Examples", [...examples].map(([name, each]) => new Option(each.form.title, `example:${name}`))),
      ...group("New", [new Option("An empty form", "new:")]),
    );
    part("projects").value = project.label ? "" : project.id ? `id:${project.id}` : `example:${project.example}`;
    part("delete").hidden = !project.id;
  }

  // Projects

  // The tab's own history says which project it shows, so that a reload brings back that one.
  function remember() {
    const { id, example } = project;
    if (history.state?.id === id && history.state?.example === example && !store.isLink(location.hash)) return;
    history.replaceState({ id, example }, "", store.isLink(location.hash) ? location.pathname + location.search : null);
  }

  function keep() {
    try {
      Object.assign(project, { id: store.save(project.id, form.values), example: undefined, label: "", isUnsaved: false });
      remember();
    } catch {
      if (!project.isUnsaved) notify("This browser cannot keep your work: its storage is full or switched off. Use Save.");
      Object.assign(project, { id: undefined, label: "Not kept in this browser", isUnsaved: true });
    }
    part("link").hidden = true;
    listProjects();
  }

  function edited(name) {
    if (name === SURVEY) {
      forgetSurveyFile();
      form.set("ground.file", "");
    }
    keep();
    if (dropped && form.control(name)?.matches("[data-reading]")) return readSurvey();
    recalculate(PAUSE);
  }

  const mayLeave = () => !project.isUnsaved || confirm("This project is not kept in the browser. Leave it without saving?");

  function begin(next, values) {
    project = next;
    revision++;
    clearTimeout(timer);
    forgetSurveyFile();
    form.fill(values);
    results.show(null);
    part("ground").replaceChildren();
    part("link").hidden = true;
    notify();
    listProjects();
  }

  function openExample(example) {
    begin({ example }, examples.get(example).form);
    showReply(examples.get(example).reply, "stored");
  }

  function openStored(id) {
    const values = store.open(id);
    if (!values) return openUsual();
    begin({ id }, values);
    recalculate();
  }

  function openUsual() {
    const { id, example } = history.state ?? {};
    const own = store.list().filter((each) => each.form);
    if (examples.has(example)) openExample(example);
    else if (own.length) openStored((own.find((each) => each.id === id) ?? own[0]).id);
    else openExample([...examples.keys()][0]);
  }

  async function openLink() {
    try {
      begin({ label: "From a link" }, await store.fromLink(location.hash));
      recalculate();
    } catch (error) {
      if (!project.isUnsaved) openUsual();
      notify(error.message);
    }
  }

  // Files

  async function contentOf(file) {
    if (file.size > LARGEST_FILE) throw new Error("It is over 50 MB.");
    return DesignerStore.toBase64(file);
  }

  async function openFiles(files) {
    const file = files.find(({ name }) => /\.toml(\.txt)?$/i.test(name)) ?? files[0];
    if (!file || !mayLeave()) return;
    const before = { project, result: results.current };
    results.show(null);
    try {
      const values = await call("open_file", { content: await contentOf(file) });
      if (project !== before.project) return;
      const twin = store.list().find((each) => JSON.stringify(each.form) === JSON.stringify(values));
      begin({ id: twin?.id }, twin ? store.open(twin.id) : values);
    } catch (error) {
      if (project === before.project && !results.current) results.show(before.result);
      showStatus();
      return notify(`${file.name} was not opened. ${python.unavailable ? "" : error.message}`);
    }
    keep();
    const named = form.values["ground.file"]?.split(/[\\/]/).at(-1);
    const survey = files.find((each) => each !== file && each.name === named);
    if (survey) return takeSurvey(survey);
    recalculate();
  }

  function forgetSurveyFile() {
    dropped = null;
    part("survey-note").textContent = "";
  }

  async function takeSurvey(file) {
    try {
      dropped = { name: file.name, content: await contentOf(file) };
    } catch (error) {
      return notify(`${file.name} was not read. ${error.message}`);
    }
    await readSurvey();
    if (form.control(outcome.name) && outcome.state === "fault") form.goTo(outcome.name);
    else part("ground").scrollIntoView({ block: "center" });
  }

  async function readSurvey() {
    const file = dropped, asked = ++revision;
    settle({ state: "working" });
    const reply = await call("read_survey", { form: form.values, ...file }).catch((error) => ({ error }));
    if (dropped !== file) return;
    if (asked !== revision && !isInterruption(reply.error)) return readSurvey();
    part("survey-note").textContent = reply.note ?? `${file.name} has not been read, so the survey is as it was.`;
    if (reply.error) return fail(reply.error);
    form.set(SURVEY, reply.text);
    form.set("ground.file", "");
    keep();
    recalculate();
  }

  async function convert() {
    const asked = revision, owner = project, units = form.control("units").value;
    try {
      const values = await call("convert", { form: form.values, units });
      if (project !== owner || units !== form.control("units").value) return;
      if (asked !== revision) return convert();
      form.fill(values);
      keep();
      recalculate();
    } catch (error) {
      form.control("units").value = root.dataset.units;
      if (project === owner) fail(error);
    }
  }

  async function download(name) {
    const title = (form.values.title ?? "").toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu)?.join("-").slice(0, 60) || "siphon";
    try {
      const content = await call("download", { form: form.values, name, book: new URL(".", location.href).href });
      const href = URL.createObjectURL(new Blob([DesignerStore.fromBase64(content)], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: name === "project.toml" ? `${title}.toml` : `${title}-${name}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      notify();
    } catch (error) {
      notify(`Nothing was downloaded. ${python.unavailable ? "" : error.message}`);
    }
  }

  async function share() {
    const link = location.href.split("#")[0] + await store.toLink(form.values);
    if (link.length > LONGEST_LINK) return notify("This survey is too long for a link. Save the project, and send its file.");
    Object.assign(part("link"), { value: link, hidden: false }).select();
    const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
    const warning = link.length > LONG_LINK ? " It is long, and some mail programs will cut it: the saved file is safer." : "";
    notify(`${isCopied ? "The link is copied." : "Copy the link from the box."} It holds the project as it is now.${warning}`);
  }

  // Events

  python.onProgress((report) => {
    loading = report.fraction < 1 ? report : null;
    showStatus();
  });
  form.control("units").addEventListener("change", convert);
  part("share").addEventListener("click", share);
  part("fault").addEventListener("click", () => form.goTo(outcome.name));
  part("run").addEventListener("click", () => {
    recalculate();
    part("stop").focus();
  });
  part("stop").addEventListener("click", () => {
    clearTimeout(timer);
    if (outcome.state === "working") settle({ state: "stopped", text: "The calculation was stopped." });
    python.cancel();
    setTimeout(() => part("run").focus());
  });
  part("delete").addEventListener("click", () => {
    if (!confirm(`Delete “${form.values.title || "Untitled"}” from this browser?`)) return;
    store.remove(project.id);
    openUsual();
    remember();
    part("projects").focus();
  });
  part("projects").addEventListener("change", ({ target }) => {
    const [kind, name] = target.value.split(":");
    if (!mayLeave()) return listProjects();
    if (kind === "id") openStored(name);
    if (kind === "example") openExample(name);
    if (kind === "new") {
      begin({ label: "A new project" }, {});
      settle({ state: "empty" });
    }
    remember();
  });
  for (const [id, take] of [["project-file", openFiles], ["survey-file", ([file]) => file && takeSurvey(file)]]) {
    document.getElementById(id).addEventListener("change", ({ target }) => {
      take([...target.files]);
      target.value = ""; // so that the same file can be chosen again
    });
  }
  root.addEventListener("click", ({ target }) => {
    if (target.dataset.download) download(target.dataset.download);
    if (target.dataset.go) form.goTo(target.dataset.go);
  });
  document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  document.addEventListener("drop", (event) => {
    const files = [...event.dataTransfer.files];
    if (!files.length) return;
    event.preventDefault();
    if (files.some(({ name }) => /\.toml(\.txt)?$/i.test(name))) openFiles(files);
    else takeSurvey(files[0]);
  });
  addEventListener("hashchange", () => store.isLink(location.hash) && mayLeave() && openLink());
  addEventListener("storage", listProjects);
  addEventListener("beforeunload", (event) => project.isUnsaved && event.preventDefault());

  // On a phone the form is under the results, and one button goes to whichever is out of sight.
  let isAtForm = false;
  new IntersectionObserver((entries) => {
    isAtForm = entries.at(-1).isIntersecting;
    part("jump").textContent = isAtForm ? "Results" : "Inputs";
  }, { rootMargin: "0px 0px -50% 0px" }).observe(root.querySelector("form"));
  let lastField = null;
  root.querySelector("form").addEventListener("input", ({ target }) => (lastField = target));
  part("jump").addEventListener("click", () => {
    const target = isAtForm ? root.querySelector(".results") : lastField?.isConnected ? lastField : root.querySelector("form");
    target.focus({ preventScroll: true });
    target.scrollIntoView({ block: target === lastField ? "center" : "start" });
  });

  if (store.isLink(location.hash)) {
    results.show(null);
    openLink();
  } else openUsual();
})();
