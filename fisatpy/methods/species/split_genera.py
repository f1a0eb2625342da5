"""Fished genera and families that have been split or renamed, so that a species goes by two names.

The groups are model-labelled. One only leads to a listed species with the same epithet, and the
user is always told. A family would be too wide: many hold more than one "japonicus".
"""

# not translated
_GROUPS = """
penaeus fenneropenaeus litopenaeus farfantepenaeus marsupenaeus melicertus
parapenaeopsis mierspenaeopsis kishinouyepenaeopsis ganjampenaeopsis
trachypenaeus trachysalambria rimapenaeus megokris
cancer metacarcinus romaleon
loligo uroteuthis photololigo doryteuthis heterololigo
sepia acanthosepion
octopus amphioctopus enteroctopus paroctopus
strombus lobatus aliger laevistrombus conomurex
anadara tegillarca scapharca senilia
crassostrea magallana
trochus tectus rochia
tapes ruditapes venerupis
mugil liza chelon planiliza valamugil moolgarda osteomugil crenimugil ellochelon
tilapia oreochromis sarotherodon coptodon pelmatolapia
leiognathus photopectoralis eubleekeria equulites nuchequula karalla aurigequula
secutor deveximentum
arius netuma plicofollis nemapteryx sciades ariopsis carlarius
puntius barbus barbonymus systomus pethia enteromius labeobarbus luciobarbus carasobarbus
hilsa tenualosa
stolephorus encrasicholina
sardinella amblygaster
caranx carangoides platycaranx turrum ferdauia atropus alepes atule
alectis scyris
epinephelus hyporthodus
scarus chlorurus
dasyatis hypanus neotrygon hemitrygon bathytoshia telatrygon
himantura maculabatis pateobatis brevitrygon urogymnus
raja leucoraja amblyraja dipturus beringraja zearaja rostroraja
rhinobatos glaucostegus pseudobatos acroteriobatus
mystus hemibagrus sperata aorichthys
pangasius pangasianodon
catla gibelion labeo
mastacembelus macrognathus
colisa trichogaster trichopodus
tetrapturus kajikia makaira istiompax
sparus acanthopagrus
pagrus chrysophrys
theragra gadus
stizostedion sander
psetta scophthalmus
"""

FORMER_FAMILIES = {
    "epinephelidae": "serranidae",
    "dorosomatidae": "clupeidae",
    "alosidae": "clupeidae",
    "ehiravidae": "clupeidae",
}
"""Families that the list does not keep apart from the one that they were split from."""


def former_relatives(genus: str) -> list[str]:
    """The other genera, in lower case, under which a species of this one may be listed."""
    groups = (line.split() for line in _GROUPS.splitlines())
    return [other for group in groups if genus in group for other in group if other != genus]
