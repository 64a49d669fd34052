"""A report as the HTML of a notebook's cell."""

from html import escape

# A sandboxed frame cannot be measured from outside, so the page tells its height when it is asked,
# and again whenever that changes.
TELL_HEIGHT = (
    "<script>addEventListener('message', () => new ResizeObserver(() => parent.postMessage("
    "document.documentElement.offsetHeight, '*')).observe(document.documentElement), {once: true})"
    "</script>"
)
FOLLOW_HEIGHT = (
    "window.addEventListener('message', ({source, data}) => {"
    "if (source === this.contentWindow && data > 0) this.style.height = `${data + 1}px` });"
    "this.contentWindow.postMessage(0, '*')"
)


def notebook_html(page: str | None, text: str) -> str:
    """The page has a frame and an origin of its own, apart from the notebook's styles and scripts.

    A viewer that does not trust the notebook strips the frame, and leaves the text.
    """
    plain = f"<pre>{escape(text)}</pre>"
    if page is None:
        return plain
    return (
        f'<iframe srcdoc="{escape(page + TELL_HEIGHT)}" title="exact-mdp" sandbox="allow-scripts" '
        f'onload="{escape(FOLLOW_HEIGHT)}" style="width: 100%; height: 36em; border: 0"></iframe>'
        f"<details><summary>The report as text</summary>{plain}</details>"
    )
