"""Guess a survey's design columns from their names, and say which guesses are doubtful."""

import re
import unicodedata
from dataclasses import dataclass

from panelsae.errors import listing
from panelsae.reading.names import name_key

# What each is usually called in English, Spanish, Portuguese, French and Indonesian surveys,
# the likelier first. A name with ? often means something else; * stands for any text.
_USUAL_NAMES = {
    "area": "area area_code district district_code kabkota kab_kota idkab kode_kabkota aglomerado "
    "municipio cod_municipio codmun cod_mun mpio comuna distrito ubigeo canton commune "
    "code_commune arrondissement municipality county kabupaten departamento? dpto? "
    "departement? dep? uf? statefips? statefip? state? ent? region? regiao? provincia? province?",
    "province": "province province_code provincia provinsi kode_prov prov region regiao uf state "
    "statefips departamento dpto departement ent",
    "weight": "weight final_weight final_weig weightbc weightbc2 wgt wt fwt pweight person_weight "
    "sampling_weight perwt pwgtp wtfinl finalwt finalwgt orgwgt basicwgt pwsswgt pwcmpwgt bobot "
    "penimbang timbangan pondera ponderador fact_cal factor_expansion factor_de_expansion fexp fex "
    "fex_c fex_c18 fex_c_2011 fac_tri fac500 factorel expr v1028 v1032 peso_final peso_amostral "
    "fator_expansao poids ponderation extri coef_extrapolation peso? factor? fator? fac? pond? w? "
    "v1027? *weight*? *wgt*? *poids*? pond*? peso_*? fact_*? fac_*? fex*?",
    "stratum": "stratum strata estrato_unico estrato strate varstrat est_d est_d_tri est_dis "
    "strat? *strat*?",
    "psu": "psu nks blok_sensus conglomerado conglome upm upa grappe varunit cluster "
    "unidad_primaria unite_primaire ea? zd? up? setor? segmento? klaster? *psu*? *upm*?",
    "household": "household household_id hhid hh_id no_ruta nurt urut codusu id_hogar id_domicilio "
    "id_menage v1008 hh? hogar? domicilio? menage? uqno? serial?",
    "person": "person person_id pid personno pernum no_art nart componente v2003 nro_linea "
    "id_persona id_pessoa individu noi? orden? persona? pessoa?",
    "panel": "panel painel",
    "wave": "wave v1016 ola vague gelombang visita? n_ent? mis?",
    "rotation_group": "rotation_group paket",
    "year": "year tahun ano4 ano anio anno annee an? yr? thn? ano_*? year_*?",
    "quarter": "quarter triwulan kuartal trimestre qtr trim trimester",
    "month": "month? bulan? mes? mois?",
}
_FALSE_FRIENDS = re.compile(r"admini|regist|illust|birth|nac|nasc|naiss|lahir")


@dataclass(frozen=True)
class Guess:
    """`doubt` says why the user should look at this one first."""

    column: str
    doubt: str | None = None


def exact_names() -> list[str]:
    """Those that can show which row of a file is its header."""
    words = " ".join(_USUAL_NAMES.values()).split()
    return [word for word in words if not word.endswith("?")]


def candidates(variable: str, header: list[str]) -> list[Guess]:
    """The likeliest first."""
    found: dict[str, bool] = {}
    folded = {column: _folded(column) for column in header}
    for name in _USUAL_NAMES[variable].split():
        pattern = re.compile(name.rstrip("?").replace("*", ".*"))
        for column, key in folded.items():
            if pattern.fullmatch(key) and not _FALSE_FRIENDS.search(key):
                found.setdefault(column, not name.endswith("?"))
    sure = [column for column, is_sure in found.items() if is_sure]
    return [Guess(column, _doubt(column, sure, list(found))) for column in found]


def _doubt(column: str, sure: list[str], every: list[str]) -> str | None:
    rivals = [other for other in (sure if column in sure else every) if other != column]
    if rivals:
        return f"it could also be {listing(rivals, 4)}"
    return None if column in sure else "this name can mean something else"


def _folded(column: str) -> str:
    letters = unicodedata.normalize("NFKD", name_key(column))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
