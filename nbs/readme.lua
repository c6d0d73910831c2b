-- Quarto's filter for nbdev-readme. It leaves the site alone.
-- The index notebook's links start in nbs/, and the README's must start at the top of the repository.
if not quarto.doc.is_format("gfm") then
  return {}
end

local figures = 0

local function from_top(target)
  if target:match("^%a+:") or target:match("^[#/]") then
    return target
  end
  return target:match("^%.%./(.*)") or "nbs/" .. target
end

function Link(link)
  return pandoc.Link(link.content, link.attributes.original or from_top(link.target), link.title)
end

-- A cell's figure goes to nbs/images/, so that the top of the repository needs no index_files/.
function Image(image)
  local path = from_top(image.src)
  if image.src:match("^index_files/") then
    figures = figures + 1
    path = "nbs/images/readme-" .. figures .. image.src:match("%.%w+$")
    assert(os.rename(image.src, "../" .. path)) -- nbdev runs Quarto in _proc/
  end
  return pandoc.Image(image.attributes["fig-alt"] or image.caption, path)
end

-- Quarto's template for GitHub shows the title, but not the description.
function Pandoc(document)
  document.blocks:insert(1, pandoc.BlockQuote(pandoc.Para(document.meta.description)))
  return document
end
