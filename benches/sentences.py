"""Random JSON and PL/0, as lists of tokens. The same seed gives the same text."""

WORDS = "id name size total count value items parent created title x y n café".split()
NAMES = "i j n x y sum count limit index result".split()
JSON_TOKENS = '{ } [ ] , : "s" 1 true false null'.split()
PL0_TOKENS = """const var procedure call begin end if then while do odd x 1
    . , ; := = # < <= > >= + - * / ( ) ? !""".split()


def joined(parts, separator):
    return [token for part in parts for token in [separator, *part]][1:]


def json_value(dice, depth):
    kind = dice.randrange(10 if depth else 6)
    if kind < 3:
        return ['"%s"' % " ".join(dice.choices(WORDS, k=dice.randint(1, 4)))]
    if kind < 5:
        return [dice.choice([str(dice.randrange(100_000)), "%.3f" % dice.uniform(-999, 999)])]
    if kind < 6:
        return [dice.choice(["true", "false", "null"])]
    return json_document(dice, depth - 1)


def json_document(dice, depth=2):
    values = [json_value(dice, depth) for _ in range(dice.randint(1, 5))]
    if dice.random() < 0.5:
        return ["[", *joined(values, ","), "]"]
    return ["{", *joined([['"%s"' % dice.choice(WORDS), ":", *v] for v in values], ","), "}"]


def expression(dice, depth=2):
    def factor():
        if depth and dice.random() < 0.15:
            return ["(", *expression(dice, depth - 1), ")"]
        return [dice.choice([dice.choice(NAMES), str(dice.randrange(1000))])]

    tokens = factor()
    while dice.random() < 0.45:
        tokens += [dice.choice("+-*/"), *factor()]
    return tokens


def condition(dice):
    if dice.random() < 0.15:
        return ["odd", *expression(dice)]
    return [*expression(dice), dice.choice("= # < <= > >=".split()), *expression(dice)]


def compound(dice, depth):
    statements = [statement(dice, depth) for _ in range(dice.randint(2, 4))]
    return ["begin", *joined(statements, ";"), "end"]


def statement(dice, depth):
    kind = dice.randrange(10 if depth else 6)
    if kind < 4:
        return [dice.choice(NAMES), ":=", *expression(dice)]
    if kind < 5:
        return [dice.choice(["call", "?"]), dice.choice(NAMES)]
    if kind < 6:
        return ["!", *expression(dice)]
    if kind < 9:
        opening, closing = dice.choice([("if", "then"), ("while", "do")])
        return [opening, *condition(dice), closing, *statement(dice, depth - 1)]
    return compound(dice, depth - 1)


def block(dice, procedures=0):
    tokens = []
    if dice.random() < 0.4:
        constants = [[name, "=", str(dice.randrange(100))] for name in dice.sample(NAMES, 2)]
        tokens += ["const", *joined(constants, ","), ";"]
    if dice.random() < 0.7:
        tokens += ["var", *joined([[n] for n in dice.sample(NAMES, dice.randint(1, 3))], ","), ";"]
    for _ in range(procedures):
        tokens += procedure(dice)
    return tokens + compound(dice, 2)


def procedure(dice):
    return ["procedure", dice.choice(NAMES), ";", *block(dice), ";"]


def pl0_program(dice):
    return [*block(dice, dice.randrange(2)), "."]
