"""Renders the face's pictures: the case from its drawing, then each plugin's screenshot and thumbnail."""
from pathlib import Path

from PIL import Image

from face.description import Face, read_faces
from face.stage import Stage, open_stage

JACK_WIDTH = 16
THUMBNAIL_LIMIT = (256, 64)


def case(stage: Stage, drawing: Path) -> Image.Image:
    """At twice the size, which is MOD's closest zoom on a dense screen."""
    stage.show_drawing(drawing)
    return stage.photograph("svg", scale=2).convert("RGB")


def screenshot(stage: Stage, face: Face) -> Image.Image:
    if broken := stage.show(face):
        raise SystemExit(f"the stylesheet names an image that does not load: {broken[0]}")
    # MOD finds the jacks in a screenshot by their opacity, which a shadow would upset.
    stage.run("document.querySelector('.mod-pedal > *').style.boxShadow = 'none'")
    return stage.photograph(".mod-pedal", margin=JACK_WIDTH)


def thumbnail(picture: Image.Image) -> Image.Image:
    small = picture.copy()
    small.thumbnail(THUMBNAIL_LIMIT, Image.Resampling.LANCZOS)
    return small


def main() -> None:
    root = Path(__file__).resolve().parents[3]
    faces = read_faces(root, [root / "ttl/verdigris.ttl", root / "modgui/modgui.ttl"])

    def save(picture: Image.Image, path: Path) -> None:
        picture.save(path, optimize=True, quality=88, subsampling=0)
        print(path.relative_to(root))

    with open_stage(faces.values()) as stage:
        save(case(stage, root / "modgui/case.svg"), root / "modgui/case.jpg")
        for face in faces.values():
            picture = screenshot(stage, face)
            save(picture, face.files["screenshot"])
            save(thumbnail(picture), face.files["thumbnail"])


if __name__ == "__main__":
    main()
