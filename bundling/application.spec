from pathlib import Path

from bundling.freezing import assemble

assemble(Path(DISTPATH).parent)
