"""Drive a lesson in real JupyterLab. Every wait is for a condition, so a slow machine will do."""

from contextlib import contextmanager

PATIENCE = 600_000  # milliseconds, enough for compiling the kernels on a busy machine
NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
KERNEL = f"{NOTEBOOK}?.sessionContext?.session?.kernel"
# An error in a callback shows in no cell, so listen to the kernel itself.
LISTEN = f"""() => {{
    window.errors = [];
    {KERNEL}.iopubMessage.connect((_, {{header, content}}) => {{
        if (header.msg_type == "error") errors.push(`${{content.ename}}: ${{content.evalue}}`);
        if (content.name == "stderr") errors.push(content.text);
    }});
}}"""
# Every picture that arrives gets an address of its own.
WATCH = """output => {
    const shown = () => [...output.querySelectorAll("img")].map(image => image.src);
    const old = new Set(shown()), fresh = window.fresh = new Set();
    window.watcher?.disconnect();
    window.watcher = new MutationObserver(() => shown().forEach(a => old.has(a) || fresh.add(a)));
    watcher.observe(output, {subtree: true, childList: true, attributeFilter: ["src"]});
}"""
PIXELS = """output => Promise.all([...output.querySelectorAll("img")]
    .filter(image => image.offsetParent).map(async image => {
        await image.decode();
        const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
        const context = canvas.getContext("2d");
        context.drawImage(image, 0, 0);
        const bytes = context.getImageData(0, 0, canvas.width, canvas.height).data;
        return bytes.reduce((hash, byte) => (hash * 31 + byte) | 0, 0);
    }))"""


class Lesson:
    """A lesson, run from top to bottom. `folder` is the copy of the course that it lies in."""

    def __init__(self, page, url, folder):
        self.page, self.folder = page, folder
        page.set_default_timeout(PATIENCE)
        page.goto(url)
        page.wait_for_function(f"{KERNEL}?.status == 'idle'", polling=200)
        page.evaluate(LISTEN)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        self.settle()
        page.set_default_timeout(PATIENCE // 5)

    def widget(self, label):
        """The output of the first cell whose widget has the text `label`."""
        found = self.page.locator(".jp-OutputArea", has=self.page.locator(".jupyter-widgets"))
        output = found.filter(has_text=label).first
        output.scroll_into_view_if_needed()
        return output

    def slide(self, output, label, share):
        """Drag the slider `label` to a `share` of its length, in several steps, and let go."""
        name = self.page.get_by_text(label, exact=True)
        slider = output.locator(".widget-slider", has=name)
        slider.locator(".noUi-handle").hover()
        track = slider.locator(".noUi-base").bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + share * track["width"], track["y"], steps=5)
        self.page.mouse.up()

    @contextmanager
    def redraws(self, output, pictures=1):
        """Assert that the block brings just so many new `pictures` into `output`, and no error."""
        before = output.evaluate(PIXELS)
        output.evaluate(WATCH)
        yield
        arrived = f"fresh.size >= {pictures} || errors.length"
        self.page.wait_for_function(arrived, polling=100, timeout=PATIENCE)
        self.settle()
        after = output.evaluate(PIXELS)
        assert output.locator(".edo-refusal").all_inner_texts() == []
        assert self.page.evaluate("fresh.size") == pictures
        assert after != before
        assert len(after) <= max(len(before), pictures), "pictures must not pile up"

    def settle(self):
        """Wait until the kernel has answered all that was sent, and assert that nothing failed."""
        for _ in range(2):  # a widget holds back its next change until the last one is answered
            self.page.evaluate(f"{KERNEL}.requestExecute({{code: '', silent: true}}).done")
            self.page.evaluate("new Promise(requestAnimationFrame)")
        assert self.page.evaluate("errors") == []
        assert self.page.locator(".edo-failure, .jupyter-widgets-error-widget").count() == 0

    def close(self):
        self.page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
        self.page.close()
