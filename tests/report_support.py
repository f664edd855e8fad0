"""Steps that the browser tests of the report share."""


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def search(page, word):
    page.fill("#search", word)
    page.press("#search", "Enter")


def type_in(page, selector, text):
    page.focus(selector)
    page.keyboard.press("Control+a")
    page.keyboard.type(text)
    page.keyboard.press("Enter")
