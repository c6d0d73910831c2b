"""The signature and docstring of each public name in an exported cell, as Markdown for the site."""

import ast
import html
import re
import textwrap

Definition = ast.FunctionDef | ast.ClassDef


def public_definitions(parent: ast.Module | ast.ClassDef) -> list[Definition]:
    return [node for node in parent.body if isinstance(node, Definition) and not node.name.startswith("_")]


def signature(node: Definition, lines: list[str]) -> str:
    """The head of a definition as it was written, with a class's fields."""
    first = node.body[0]
    body_starts = min(part.lineno for part in [first, *getattr(first, "decorator_list", [])])
    head = lines[node.lineno - 1 : max(body_starts - 1, node.lineno)]
    if isinstance(node, ast.ClassDef):
        for field in node.body:
            if isinstance(field, ast.AnnAssign) and not ast.unparse(field.target).startswith("_"):
                head += lines[field.lineno - 1 : field.end_lineno]
    elif any(ast.unparse(decorator).endswith("property") for decorator in node.decorator_list):
        return f"{node.name}: {ast.unparse(node.returns)}" if node.returns else node.name
    return textwrap.dedent("\n".join(head)).strip().removesuffix(":")


def docstring_html(text: str) -> str:
    """A docstring with its `code` and $maths$ marked up. As Markdown, x**2 + y**2 would lose its powers."""
    paragraphs = []
    for paragraph in html.escape(text, quote=False).split("\n\n"):
        # Reflow prose, but keep the line breaks of lists, tables of arguments and indented formulas.
        paragraph = re.sub(r"\n(?! |- |[`\w, ]{1,30}: )", " ", paragraph)
        paragraph = re.sub(r"`+([^`]+)`+", r"<code>\1</code>", paragraph)
        paragraph = re.sub(r"\$\$([^$]+)\$\$", r"\\[\1\\]", paragraph)
        paragraph = re.sub(r"\$([^$]+)\$", r"\\(\1\\)", paragraph)
        paragraphs.append(f'<p class="docstring">{paragraph}</p>')
    return "\n".join(paragraphs)


def card(node: Definition, lines: list[str], owner: str = "") -> str:
    parts = [f"```python\n{signature(node, lines)}\n```"]
    if docstring := ast.get_docstring(node):
        parts.append(f"```{{=html}}\n{docstring_html(docstring)}\n```")
    if isinstance(node, ast.ClassDef):
        parts += [card(method, lines, f"{node.name}.") for method in public_definitions(node)]
    fence = ":::" if owner else "::::"
    return "\n\n".join([f"{fence} {{#{owner}{node.name} .api-card}}", *parts, fence])


def api_cards(source: str) -> str:
    return "\n\n".join(card(node, source.split("\n")) for node in public_definitions(ast.parse(source)))


def source_label(source: str) -> str:
    """The label of a folded cell, which names what the cell defines."""
    tree = ast.parse(source)
    names = [node.name for node in tree.body if isinstance(node, Definition)]
    assignments = [node for node in tree.body if isinstance(node, ast.Assign | ast.AnnAssign)]
    names = names or [
        part.id
        for node in assignments
        for part in ast.walk(node)
        if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)
    ]
    return f"Source: {', '.join(dict.fromkeys(names)) or 'imports'}"
