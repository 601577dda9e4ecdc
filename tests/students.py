"""A student in the course, by touch or by keyboard alone."""

from itertools import permutations

from playwright.sync_api import expect

PHONE, PROJECTOR = (390, 844), (1280, 720)
CONTROLS = "a, button, input, select, textarea, summary, [role=listbox]"
WAYS = {
    ("separation", "2"): [("node", "my flu"), ("node", "my day off")],
    ("separation", "3"): [("node", "my flu"), ("node", "your jab")],
    ("test", "1"): [("press", "heat ⊥ ice cream | {sunburn}"), ("slide", "Rows, n", "40")],
    ("test", "2"): [("slide", "Rows, n", "150"), ("slide", "α", "0.005")],
    ("test", "3"): [("move", "sunburn", 0)],
    ("skeleton", "ordering"): [("move", "e", 0)],
}
"""How each of the course's goals is reached."""


class Student:
    """`page` is a page, or the frame that holds the course."""

    def __init__(self, tab, page=None):
        self.tab, self.page = tab, page or tab.page
        self.course = self.page.locator(".course")
        self.heading, self.feedback = self.course.locator(".screen h2"), self.course.locator(".feedback")
        self.chips = self.course.locator("button.chip")

    def button(self, name):
        return self.course.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.use(self.button(name))

    def solve(self, key, part):
        """Do a lesson's part, and go on."""
        expect(self.heading).to_contain_text(part.title)
        for action, *arguments in WAYS[key, part.id] if part.goal else ():
            getattr(self, action)(*arguments)
        self.press(part.answer or "Check")
        expect(self.feedback).to_contain_text("Right.")
        self.go_on()

    def answer(self, question, answer):
        if question.kind != "choice":
            for place, name in enumerate(answer):
                self.node(name) if question.kind == "set" else self.move(name, place)
        self.press(answer if question.kind == "choice" else "Check")

    def go_on(self):
        self.use(self.course.locator(".task > button"))


class Mouse(Student):
    def use(self, target):
        target.click()

    def node(self, name):
        self.use(
            self.course.get_by_role("listbox").locator(".node").filter(has=self.page.get_by_text(name, exact=True))
        )

    def move(self, name, place):
        self.use(self.button(name))
        self.use(self.chips.nth(place))


class Finger(Mouse):
    def __init__(self, tab):
        super().__init__(tab)
        self.session = tab.context.new_cdp_session(tab.page)

    def use(self, target):
        target.tap()

    def move(self, name, place):
        if self.chips.nth(place).inner_text() == name:
            return
        self.chips.first.evaluate("chip => chip.scrollIntoView({ block: 'center' })")
        start, end = middle(self.button(name)), middle(self.chips.nth(place))
        for step in range(9):
            x, y = (a + (b - a) * step / 8 for a, b in zip(start, end, strict=True))
            touch = {"type": "touchMove" if step else "touchStart", "touchPoints": [{"x": x, "y": y}]}
            self.session.send("Input.dispatchTouchEvent", touch)
        self.session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        expect(self.chips.nth(place)).to_have_text(name)

    def slide(self, label, value):
        slider = self.course.get_by_role("slider", name=label)
        box, last = slider.bounding_box(), int(slider.get_attribute("max"))
        for place in range(last + 1):
            slider.tap(position={"x": 8 + (box["width"] - 16) * place / last, "y": box["height"] / 2})
            if slider.get_attribute("aria-valuetext") == value:
                return
        raise AssertionError(value)


class Keyboard(Student):
    def keys(self, *keys):
        for key in keys:
            self.tab.page.keyboard.press(key)

    def use(self, target):
        self.tab.tab_to(target)
        self.keys("Enter")

    def node(self, name):
        self.tab.tab_to(self.course.get_by_role("listbox"))
        names = self.course.get_by_role("option").evaluate_all("nodes => nodes.map((node) => node.dataset.name)")
        self.keys("Home", *["ArrowRight"] * names.index(name), "Enter")

    def move(self, name, place):
        if steps := self.chips.all_inner_texts().index(name) - place:
            self.tab.tab_to(self.button(name))
            self.keys(*["ArrowLeft"] * steps)

    def slide(self, label, value):
        self.tab.tab_to(slider := self.course.get_by_role("slider", name=label))
        self.keys("Home")
        for _ in range(10):
            if slider.get_attribute("aria-valuetext") == value:
                return
            self.keys("ArrowRight")
        raise AssertionError(value)


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def wrong_answer(question):
    options = question.options if question.kind == "choice" else map(list, permutations(question.options))
    return next(option for option in options if not question.judge(option).right)
