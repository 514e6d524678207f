// Shows the frames that Python computed for each figure and explorer. There is no physics here.
"use strict";

class ChartView {
  constructor(figure) {
    const { layout, alt, still } = JSON.parse(figure.querySelector("script").textContent);
    const holder = figure.querySelector(".chart-panels");
    holder.style.setProperty("--columns", layout.columns);
    Object.assign(this, { figure, holder, still, alt, layout });
    this.build(layout.panels);
    this.show(still, 0);
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(holder);
  }

  build(specs) {
    if (specs === this.specs) return;
    const height = this.figure.style.minHeight;
    Object.assign(this, { specs, fitted: null });
    this.holder.replaceChildren();
    this.panels = specs.map((spec, index) =>
      new ChartPanel(this.holder, spec, this.layout.steps, index ? `Panel ${index + 1} of the same figure` : this.alt));
    this.reason = d3.select(this.holder).append("p").attr("class", "chart-reason").node();
    this.fit();
    this.figure.style.minHeight = height;
  }

  fit() {
    if (this.holder.clientWidth === this.fitted) return;
    this.fitted = this.holder.clientWidth;
    this.figure.style.minHeight = "";
    this.panels.forEach((panel) => panel.layOut());
    // Panels stacked over the same x range are read against one another, so their margins agree.
    const stacks = d3.group(this.panels, (panel) => `${panel.box.node().offsetLeft} ${panel.spec.x.domain}`);
    for (const stack of stacks.values()) {
      const widest = d3.max(stack, (panel) => panel.left);
      stack.filter((panel) => panel.left < widest).forEach((panel) => panel.layOut(widest));
    }
  }

  show(data, index, specs = this.layout.panels) {
    this.build(specs);
    const [panels, readouts, note] = data.frames[index];
    const positions = (array) => {
      let sum = 0;
      return data.arrays[array].map((step) => (step === null ? null : (sum += step)));
    };
    const mark = (id) => {
      const [style, x, y, text] = data.marks[id];
      return { style: data.styles[style], x: positions(x), y: positions(y), text: data.texts[text] };
    };
    this.panels.forEach((panel, number) => panel.draw((panels[number] ?? []).map(mark)));
    this.figure.querySelector(".chart-readouts").innerHTML = readouts.map((text, place) =>
      place % 2 ? `<dd>${data.texts[text]}</dd></div>` : `<div><dt>${data.texts[text]}</dt>`).join("");
    this.figure.querySelector(".chart-note").innerHTML = data.texts[note];
    this.reason.innerHTML = panels.length ? "" : data.texts[note];
    this.figure.classList.toggle("unsolved", !panels.length);
  }
}

class ExplorerView extends ChartView {
  constructor(figure) {
    super(figure);
    const form = figure.querySelector("form");
    this.controls = [...form.querySelectorAll("[data-values]")].map((input) => ({
      input, values: JSON.parse(input.dataset.values),
      texts: input.options ?? JSON.parse(input.dataset.texts),
      field: input.parentElement.querySelector("[inputmode]"),
    }));
    this.source = JSON.parse(figure.dataset.source);
    this.fields = typeof TypedValues === "undefined" ? null : new TypedValues(this); // the PDF has none
    this.typed = this.fields?.typed ?? new Map();
    for (const control of this.controls) {
      control.input.addEventListener("input", () => {
        this.typed.delete(control);
        this.update();
      });
    }
    form.addEventListener("submit", (event) => event.preventDefault());
    form.querySelector("button").addEventListener("click", (event) => {
      event.preventDefault();
      form.reset();
      this.typed.clear();
      this.update();
    });
    this.showValues();

    let chosen = [];
    addEventListener("beforeprint", () => {
      chosen = this.controls.map(({ input }) => input.value);
      form.reset();
      this.showValues(new Map());
      this.show(this.still, 0);
    });
    addEventListener("afterprint", () => {
      this.controls.forEach(({ input }, index) => (input.value = chosen[index]));
      this.update();
    });
    new IntersectionObserver((entries) => entries.some((e) => e.isIntersecting) && this.load(),
      { rootMargin: "600px" }).observe(figure);
  }

  // A script element, unlike fetch, also works from a file: address.
  load() {
    if (this.script) return;
    this.script = Object.assign(document.createElement("script"), {
      src: this.figure.dataset.frames,
      receive: (data) => {
        this.data = data;
        if (this.isWaiting) this.showStored();
        else this.hold();
        this.figure.classList.add("ready");
      },
      onerror: () => {
        this.script = null;
        this.figure.querySelector(".chart-note").textContent =
          "This explorer's data did not load, so it shows the worked example. Move a slider to try again.";
      },
    });
    document.head.append(this.script);
  }

  showValues(typed = this.typed) {
    for (const control of this.controls.filter(({ field }) => field)) {
      const { input, texts, values, field } = control;
      input.setAttribute("aria-valuetext", texts[input.value]);
      const value = typed.get(control) ?? Number(values[input.value].toPrecision(5));
      const text = value && Math.abs(value) < 1e-4 ? value.toExponential() : String(value);
      if (field.value !== text) field.value = text;
    }
  }

  // The stored legend stays, so that the figure keeps its height, and gains any new entry.
  showComputed({ panels }, data) {
    const specs = panels.map((spec, index) => {
      const entries = [...this.layout.panels[index].legend, ...spec.legend];
      return { ...spec, legend: [...d3.group(entries, ({ label }) => label).values()].map(([first]) => first) };
    });
    const isSame = !specs.length || JSON.stringify(specs) === JSON.stringify(this.specs);
    this.show(data, 0, isSame ? this.specs : specs);
    this.hold();
  }

  update() {
    this.showValues();
    this.isWaiting = !this.data && !this.typed.size;
    if (this.typed.size) return this.fields.compute();
    this.fields?.drop();
    if (this.data) this.showStored();
    else this.load();
  }

  showStored() {
    const index = this.controls.reduce((sum, { input, texts }) => sum * texts.length + Number(input.value), 0);
    this.show(this.data, index);
    this.hold();
  }

  // It never shrinks, so that a note that comes and goes does not shake the page below.
  hold() {
    this.figure.style.minHeight = `${this.figure.offsetHeight}px`;
  }
}

// One at a time, so that the top of a long chapter is shown without waiting for the rest.
window.siphonbookCharts = (async () => {
  for (const figure of document.querySelectorAll("figure.chart")) {
    figure.view = figure.matches(".explorer") ? new ExplorerView(figure) : new ChartView(figure);
    await new Promise((resume) => setTimeout(resume));
  }
})();

let exploringTimer;
document.addEventListener("input", ({ target }) => {
  if (!target.matches(".explorer [type=range]")) return;
  document.body.classList.add("exploring");
  clearTimeout(exploringTimer);
  exploringTimer = setTimeout(() => document.body.classList.remove("exploring"), 1500);
});
