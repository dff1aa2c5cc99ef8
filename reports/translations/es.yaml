# The keys and values are those of en.yaml. Model-written; no native speaker has reviewed it.
# No article or adjective agrees with $area or $province, as an office's terms may have either gender.

terms:
  area: distrito
  province: provincia
  plural: ${term}s
  total: conjunto de $areas

period:
  1: {long: $year, short: $year, part: $year}
  2: {long: "$roman semestre de $year", short: S$part $year, part: S$part}
  4: {long: "$roman trimestre de $year", short: T$part $year, part: T$part}
  12: {long: $month de $year, short: $mon $year, part: $mon}

notice:
  draft: "BORRADOR, no publicable: ha fallado un control de calidad."
  synthetic: "Datos sintéticos: estas cifras no describen a ningún lugar ni persona reales."
  correction: "Corrección: esta publicación corrige otra anterior."
  watermark: BORRADOR

cover:
  title: Estimaciones para áreas pequeñas
  bulletin: Boletín estadístico
  quality: Informe de calidad
  fingerprint: Huella

section:
  points: Resultados principales
  also: También en este boletín
  maps: Distribución por $area
  rankings: Comparación entre $areas
  series: Evolución de cada $area
  tables: Cuadros
  reading: Cómo leer las cifras
  method: Método
  about: Acerca de esta publicación

amounts:
  rate: la tasa
  mean: el promedio
  gap: la brecha de pobreza
  severity: la severidad de la pobreza
  gini: el coeficiente de Gini
  median: la mediana
  quantile: el cuantil
  people: personas
  points: $size puntos porcentuales
  points_unit: puntos porcentuales
  less_than: menos de $size
  interval: $lower a $upper
  million: $size millones
  thousands: $size mil
  millions: $size M
  billions: $size mil M
  total: cifra total

incomes:
  heading: Medida
  headcount: La tasa es el porcentaje de personas bajo la línea de pobreza.
  gap: >-
    La brecha de pobreza es la distancia media de las personas bajo la línea de pobreza, en
    porcentaje de la línea. Quienes la superan cuentan como cero.
  severity: >-
    La severidad de la pobreza es el promedio del cuadrado de la distancia bajo la línea, como
    proporción de esta, por 100. Da más peso a los más pobres.
  gini: El coeficiente de Gini va de 0, si todos tienen lo mismo, a 1, si una persona lo tiene todo.
  quantile: La cifra es el monto que no supera el $percent% de las personas.
  line: La línea es de $value.
  lines: Las líneas provienen de una tabla y pueden variar según el lugar y el período.
  empirical_best: >-
    El modelo siguiente describe el monto de cada hogar o persona. La cifra es lo que permite esperar
    para toda la población, dada la muestra; es el mejor predictor empírico.
  one_spread: >-
    El modelo da a cada $area la misma dispersión, así que los coeficientes solo difieren en la
    medida en que difieren las covariables de sus poblaciones. Sus intervalos pueden ser demasiado cortos.
  not_additive: Esta cifra no es aditiva, por lo que no se ajusta a la de cada $province.
  whole_distribution: >-
    La cifra de cada $province y el total provienen de la distribución completa de su propia muestra.
    No son promedios de $areas.

since:
  previous: desde $period
  year: en un año

headline:
  rise: "$title: $value, con una subida de $size $since"
  fall: "$title: $value, con una bajada de $size $since"
  unclear: "$title: $value, sin cambio claro $since"
  level: "$title: $value"
  median: "$title: mediana de $value entre $areas"
  range: "$title: de $low a $high según $area"

key:
  interval: "Intervalo del 95%: $interval"
  lowest: Mínimo
  median: Mediana
  highest: Máximo
  half: la mitad de las cifras la supera
  no_interval: se publica sin intervalo
  as_number: la tasa en número de personas
  count: de un total de $denominator
  change: Variación desde $period
  rise: una subida clara
  fall: una bajada clara
  unclear: dentro del margen de error
  untested: se desconoce el margen de error

findings:
  value_in: "[[$value]] en $name"
  provinces: Por $province, $noun fue de $places.
  province_range: >-
    Entre $count $provinces, $noun osciló entre [[$low]] en $low_name y [[$high]] en $high_name.
  extremes: >-
    Por $area, la estimación más alta fue la de [[$high_name]], con $high, y la más baja, la de
    [[$low_name]], con $low.
  sound_extremes: >-
    Entre $areas con muestra y con una cifra utilizable, la estimación más alta fue la de
    [[$high_name]], con $high, y la más baja, la de [[$low_name]], con $low.
  rivals:
    one: El intervalo de la más alta se solapa con el de otra, por lo que su orden es incierto.
    other: El intervalo de la más alta se solapa con los de otras $count, por lo que su orden es incierto.
  rise: "[[subió]] en $places"
  fall: "[[bajó]] en $places"
  some_areas: $count de $total $areas
  some_more: $count
  some_provinces: $count de $total $provinces
  moves: Respecto de $period, $noun $moves.
  moves_and_rest:
    one: Respecto de $period, $noun $moves; en el caso restante no hubo un cambio claro.
    other: Respecto de $period, $noun $moves; en los $count casos restantes no hubo un cambio claro.
  either: $first o $second
  still_areas: Respecto de $period, no hubo cambios claros por $area.
  still_provinces: Respecto de $period, no hubo cambios claros por $province.
  largest_rise: La mayor subida se dio en $name, y fue de $size.
  largest_fall: La mayor bajada se dio en $name, y fue de $size.
  largest_count: "[[$name]] tuvo el mayor número de $label, estimado en $number."
  all_reliable:
    one: La cifra es fiable.
    other: Son fiables [[las $count cifras]] por $area.
  reliable: Las cifras son fiables en [[$count de $total $areas]].
  others: Del resto, $others.
  caution: {one: 1 exige cautela, other: $count exigen cautela}
  unreliable: {one: 1 no es fiable, other: $count no son fiables}
  no_sample: {one: 1 carece de muestra, other: $count carecen de muestra}
  suppressed: {one: 1 no se publica, other: $count no se publican}

figure:
  label: Gráfico $number
  overview: $noun a lo largo del tiempo
  spread: Número de $areas según su estimación
  map: $noun en cada $area
  rse: Precisión de las cifras
  rse_about: Error estándar relativo (%), $period. Cuanto menor, más precisa es la cifra.
  ranking: $Areas de mayor a menor
  province_ranking: $Provinces de mayor a menor
  series: La estimación publicada y lo que dice la muestra de cada $area

# What a screen reader says of a chart, after its title.
alternative:
  cover: Las estimaciones por $area con sus intervalos, de menor a mayor.
  over_time: Empieza en $first y termina en $last. Su mínimo es $low, y su máximo, $high.
  ends: "Máximo: $high. Mediana: $median. Mínimo: $low."
  precision: Va del $low% al $high%, con una mediana del $median%.
  axes: "Eje horizontal: $x, $x_range. Eje vertical: $y, $y_range."

legend:
  estimate: Estimación publicada
  direct: Estimación directa, solo con la muestra
  interval: Intervalo del 95%
  other_provinces: Resto de $provinces
  flagged: Con advertencia
  unreliable: No fiable
  no_figure: Sin cifra
  up_to: Hasta $value
  over: Más de $value
  rise: Subida
  fall: Bajada
  unclear: Sin cambio claro

table:
  label: Cuadro $number
  latest: Estimaciones por $area
  provinces: Estimaciones por $province
  history: Estimaciones a lo largo del tiempo
  regions: Estimaciones para otras zonas
  annual: Media anual

column:
  code: Código
  area: $Area
  province: $Province
  estimate: Estimación
  lower: Inferior
  upper: Superior
  interval: Límite 95%
  rse: EER
  count: Número
  change: "Variación desde\u00a0$period"
  points: puntos
  sample: Muestra
  persons: personas
  region: Zona

note:
  reliable: "Fiable: el error estándar relativo (EER) no supera el $caution%."
  caution: "Usar con cautela: el error estándar relativo (EER) supera el $caution%."
  unreliable: "No fiable: el EER supera el $limit%."
  suppressed: No se publica.
  no_sample: "Sin muestra en el período: la cifra es la predicción del modelo."
  series_break: "Ruptura de la serie: no es comparable con las cifras anteriores."
  extreme: Señala también una tasa igual o cercana a 0 o a 100 que la muestra no puede respaldar.
  arrows: >-
    ▲ y ▼ señalan una variación cuyo intervalo del 95% excluye el cero. Las variaciones se calculan
    antes de redondear.
  earlier_periods: El libro de cálculo contiene todos los períodos desde $period.
  areas_elsewhere: Las cifras de cada $area están en el libro de cálculo y en estimates.csv.
  map_points: Los puntos marcan la posición de cada $area; los que se solaparían se separan un poco.
  map_tiles: Cada casilla representa 1 $area, en su posición aproximada; las distancias no están a escala.
  map_numbers: Donde no cabe un nombre, un número indica el puesto en la clasificación.
  not_mapped:
    one: No se muestra 1 $area, por falta de ubicación.
    other: No se muestran $count $areas, por falta de ubicación.
  ranking_ends: El gráfico superior ordena $total $areas; el inferior nombra $count de cada extremo.
  not_ranked:
    one: No se publica la cifra de 1 $area.
    other: No se publican las cifras de $count $areas.
  series: >-
    En orden alfabético; el número es la última estimación. Todos los paneles tienen la misma escala,
    que recorta los intervalos más amplios; un triángulo señala una estimación directa fuera de ella.
  series_largest: Se muestran $count de $total $areas, por orden de población.
  series_first: Se muestran $count de $total $areas, por orden de código.

reading:
  estimates:
    head: Estimaciones
    text: >-
      En cada $area la encuesta suele llegar a muy pocas personas para que sus respuestas por sí
      solas, la [[estimación directa]], sean precisas. La cifra publicada las combina con un modelo
      estadístico que aprovecha todos los datos. Cuanto menor es la muestra, más se apoya la cifra en
      el modelo, y más puede subestimar algo inusual en un lugar.
  intervals:
    head: Intervalos
    text: >-
      Los intervalos se construyen para contener el valor verdadero 95 de cada 100 veces. Si los de
      dos $areas se solapan mucho, su orden dice poco. Cubren el error de muestreo y el del modelo,
      pero no los fallos de cobertura ni los de las respuestas.
  changes:
    head: Variaciones
    text: >-
      Solo llamamos subida o bajada a una variación cuyo propio intervalo del 95% excluye el cero.
      [[Sin cambio claro]] significa que la encuesta no permite saberlo, no que nada haya cambiado.
      Aunque nada cambie, hasta una de cada veinte cifras puede mostrar una subida o una bajada por azar.
    seasons: Las cifras no están desestacionalizadas, por lo que la variación interanual es la guía más segura.
  flags:
    head: Fiabilidad
    text: >-
      El error estándar relativo (EER) es el error estándar como porcentaje de la estimación. Una
      cifra es [[fiable]] con un EER de hasta el $caution%, exige [[cautela]] (*) hasta el $limit% y
      [[no es fiable]] (**) por encima.
    suppressed: Por encima del $limit% no se publica (x).
    unsampled: Donde no hubo muestra (†), la cifra se basa solo en el modelo.
    unsampled_withheld: Donde no hubo muestra, la cifra no se publica (x).
    minimum: No se publica ninguna estimación directa basada en menos de $count informantes.
    households: No se publica una cifra que pudiera revelar datos de un solo hogar.
  revisions:
    head: Revisiones
    revise: >-
      Cada publicación vuelve a estimar todos los períodos, por lo que las cifras anteriores pueden
      diferir de las ya publicadas. Compare períodos dentro de una misma publicación.
    size: "$title: desde la publicación de $period, las cifras han variado $mean en promedio."
    keep: >-
      Las cifras ya publicadas se repiten sin cambios. El informe de calidad muestra cómo las habrían
      revisado los datos nuevos.

history:
  before_window: Las cifras de $periods son anteriores a los períodos que usa ahora el modelo, y se repiten
    tal como se publicaron.
  revise_except: Cada publicación vuelve a estimar los períodos recientes, por lo que sus cifras pueden
    diferir de las ya publicadas.
  keep_except: "Las cifras ya publicadas se repiten, con estas excepciones y observaciones."
  asked: Las cifras de $periods se estiman de nuevo, con los datos actuales.
  corrected: Las cifras de $periods se estiman de nuevo para esta corrección.
  areas_changed: >-
    En $places ha cambiado la división en $areas, por lo que se revisan todas sus cifras de $periods
    y, con ellas, el total.
  provinces_changed: Se revisa el total de $periods, pues ahora abarca otro conjunto de $provinces.
  outdated: >-
    Los datos de $periods han cambiado, pero las cifras se repiten tal como se publicaron, sin ese cambio.
  newly_withheld:
    one: Una cifra que se había publicado deja de publicarse.
    other: $count cifras que se habían publicado dejan de publicarse.
  break_head: Rupturas
  break: >-
    Un cambio de límites rompe la serie de $places en $period. Las cifras anteriores no son
    comparables, y no se dan variaciones que crucen la ruptura.
  more: $count más

surprise:
  heading: Cambios bruscos y muestras inesperadas
  place: "[[$name]] (aproximadamente desde $period)"
  likely_rise: Aparte del movimiento común, es probable una subida brusca en $places.
  likely_fall: Aparte del movimiento común, es probable una bajada brusca en $places.
  breaks: >-
    Donde un cambio brusco de nivel es más probable que su ausencia, las estimaciones siguen desde
    entonces más de cerca la muestra propia.
  no_breaks: Ningún cambio brusco de nivel es más probable que su ausencia.
  contradictions: >-
    Donde una estimación directa dista más de tres errores estándar del modelo, busque un suceso
    local o un error en los registros. Unas pocas de cada mil lo hacen por azar.
  agreement: Ninguna estimación directa dista más de tres errores estándar del modelo.
  withheld: No se listan las muestras cuyas cifras no se publican.
  break_table: Cambios bruscos probables
  since: Desde, aprox.
  direction: Sentido
  chance: Probabilidad (%)
  contradiction_table: Muestras que contradicen el modelo
  above: Por encima del modelo
  below: Por debajo del modelo

about:
  correction: Corrección
  source: Fuente
  data:
    head: Datos
    text: >-
      Todas las cifras están en el libro de cálculo, release.xlsx, y en los archivos CSV de esta
      publicación. El informe de calidad, quality.pdf, recoge las comprobaciones realizadas.
  fingerprint: >-
    [[$fingerprint]] se calcula a partir de las cifras publicadas, y cambia si cambia cualquiera de
    ellas. Cítela para indicar qué publicación ha utilizado.
  contact: Contacto

model:
  remainder: Las cifras se obtienen de las de otras tasas.
  unit_ar1: >-
    Un modelo mixto a nivel de unidad, con un efecto permanente de cada $area y un segundo efecto
    que persiste en parte de un período al siguiente, como una autorregresión de primer orden.
  unit_ar1_panel: >-
    Un modelo mixto a nivel de unidad, con un efecto permanente de cada $area, un efecto que persiste
    en parte de un período al siguiente (una autorregresión de primer orden) y un efecto de cada
    panel de hogares, para que las peculiaridades de un panel no se tomen por un cambio real.
  nested_error: >-
    El modelo de errores anidados de Battese, Harter y Fuller: un modelo mixto a nivel de unidad con
    un efecto de cada $area.
  unit_ar1_logit: >-
    Un modelo mixto a nivel de unidad del logit empírico de la tasa de cada unidad, con un efecto
    permanente de cada $area y un efecto que sigue una autorregresión de primer orden.
  unit_ar1_binomial: >-
    Un modelo mixto binomial del recuento de cada unidad, en escala logit y con la aproximación de
    Laplace, con un efecto permanente de cada $area y un efecto que sigue una autorregresión de
    primer orden.
  unit_ar1_log: >-
    Un modelo mixto a nivel de unidad del logaritmo de los valores, con un efecto permanente de cada
    $area y un efecto que sigue una autorregresión de primer orden.
  unit_ar1_me: >-
    Un modelo mixto a nivel de unidad del logaritmo de los valores, con una covariable medida con
    error y un efecto de cada $area; con varios períodos, otro efecto sigue una autorregresión de
    primer orden.
  fay_herriot: >-
    El modelo de Fay–Herriot: la estimación directa de cada $area se promedia con la predicción de
    una regresión, y pesa más cuanto más precisa es.
  fay_herriot_me: >-
    El modelo de Fay–Herriot ampliado por Ybarra y Lohr: la estimación directa de cada $area se
    promedia con la predicción de una regresión, teniendo en cuenta el error de muestreo de las
    covariables.
  rao_yu: >-
    El modelo de Rao–Yu de las estimaciones directas, con un efecto permanente de cada $area y un
    efecto que persiste en parte de un período al siguiente, como una autorregresión estacionaria de
    primer orden.
  rao_yu_pooled: >-
    El modelo de Rao–Yu de las estimaciones directas, con un efecto permanente de cada $area y un
    efecto que sigue una autorregresión de primer orden. Sus varianzas de muestreo son comunes y
    proceden de un modelo a nivel de unidad.
  rao_yu_general: >-
    El modelo de Rao–Yu de las estimaciones directas, con un efecto permanente de cada $area y un
    efecto autorregresivo que parte de cero y no tiene por qué ser estacionario.
  dynamic: >-
    El modelo dinámico de Fay y Diallo para las estimaciones directas, en el que las diferencias
    entre $areas pueden ampliarse o reducirse con el tiempo.
  random_walk: >-
    Un modelo de las estimaciones directas con un efecto permanente de cada $area y un efecto que
    sigue un paseo aleatorio.
  state_space: >-
    Un modelo de espacio de estados de las estimaciones directas, cuyos coeficientes pueden variar
    por $area y en el tiempo, estimado con el filtro de Kalman.
  spatial: >-
    Un modelo espacial de Fay–Herriot: la estimación directa de cada $area se promedia con una
    predicción que también aprovecha su vecindad, mediante una autorregresión simultánea.
  spatio_temporal: >-
    Un modelo espaciotemporal de las estimaciones directas, en el que el efecto permanente de cada
    $area está ligado a los de su vecindad, y un segundo efecto sigue una autorregresión de primer orden.

method:
  heading: {model: Modelo, benchmark: Conciliación, error: Incertidumbre}
  other_model: Las estimaciones proceden del modelo de áreas pequeñas «$model»; su ajuste consta en el informe de calidad.
  scale:
    linearised_logit: Se ajusta en una escala logit linealizada, que mantiene las tasas entre 0 y 100.
    logit: Se ajusta en escala logit, y los resultados se devuelven a la escala original.
    log: Se ajusta en escala logarítmica, y los resultados se devuelven a la escala original.
  other_scale: Se ajusta en la escala «$scale».
  option:
    rho:
      rao_yu: La autocorrelación se toma de un modelo de Rao–Yu.
    panel_effect:
      true: Un efecto adicional de cada panel de hogares recoge los errores que persisten.
    averaged:
      true: Las estimaciones y sus errores tienen en cuenta la incertidumbre de las varianzas del modelo.
    breaks:
      true: El modelo admite un cambio brusco en el nivel de cada serie.
    non_positive:
      leave_out: Las unidades con valores nulos o negativos quedan fuera del modelo.
    shift:
      estimated: Antes de tomar logaritmos se suma a cada valor una cantidad elegida a partir de los datos.
    box_cox:
      estimated: Una potencia de Box–Cox elegida a partir de los datos sustituye al logaritmo.
    predictor:
      plain: Los resultados se devuelven a la escala original sin corrección, lo que los sesga.
      paper: La predicción es la de Tanur y Kurnia, que asigna a cada $area el promedio de la covariable.
    series:
      smoothed: Cada estimación usa los datos de todos los períodos.
      filtered: Cada estimación usa los datos hasta su propio período.
    unsampled:
      synthetic: Donde no hay muestra, o no hay varianza de muestreo, se usa solo la predicción de la regresión.
    bias_term:
      false: El error cuadrático medio analítico omite la corrección de su propio sesgo.
  number:
    rho: La autocorrelación se fija en $value.
    spatial_rho: La autocorrelación espacial se fija en $value.
    shift: Antes de tomar logaritmos se suma $value a cada valor.
    box_cox: Una potencia de Box–Cox de $value sustituye al logaritmo.
  selected: Las covariables se seleccionaron entre $count candidatas, con estos mismos datos.
  covariates: "El modelo usa estos datos auxiliares: $names."
  many_covariates: El modelo usa $count variables auxiliares, que enumera el informe de calidad.
  no_covariates: El modelo no tiene covariables.
  period_effects: Un efecto de cada período recoge lo que mueve a la vez al conjunto de $areas.
  wave_effects: Tiene en cuenta que las respuestas difieren entre la primera entrevista y las siguientes.
  smoothed_variances: Las varianzas de muestreo se suavizan.
  sampling_covariance: Tiene en cuenta el solapamiento de las muestras entre períodos.
  by_province: Cada $province se ajusta por separado.
  by_size: Admite más variación en $areas de menor tamaño.
  clusters: Los errores de muestreo tienen en cuenta el número de conglomerados de cada $area y su permanencia.
  by_period: Cada período se ajusta por separado.
  estimation:
    reml: Las varianzas se estiman por máxima verosimilitud restringida.
    ml: Las varianzas se estiman por máxima verosimilitud.
    moments: Las varianzas se estiman por el método de los momentos.
  other_estimation: Las varianzas se estiman por el método «$name».
  benchmark:
    ratio: >-
      En cada $province y período las estimaciones se multiplican por un mismo factor, para que su
      media ponderada iguale $target.
    difference: >-
      En cada $province y período se suma a las estimaciones una misma cantidad, para que su media
      ponderada iguale $target.
    optimal: >-
      En cada $province y período las estimaciones se ajustan, más cuanto más inciertas son, para que
      su media ponderada iguale $target.
    none: Las estimaciones no se concilian, por lo que pueden no sumar la cifra de su $province.
  target:
    survey: la cifra de la encuesta para su $province
    official: la cifra oficial de su $province
    none: la cifra de su $province
  denominators:
    weights: Los pesos son las poblaciones que estima la encuesta.
    table: Los pesos son poblaciones de una tabla aparte.
    none: No se han dado poblaciones.
    smoothed: Los pesos son las poblaciones que estima la encuesta, suavizadas en el tiempo.
    populations: Los pesos son poblaciones proyectadas, que se toman como exactas.
    counts: Los pesos son los números de personas publicados de otra tasa.
  counts: Los números de personas se redondean de modo que sumen exactamente.
  outside: Algunas cifras quedan fuera de este ajuste; estimates.csv las señala.
  official_gap: Donde no hay cifra oficial se usa la de la encuesta.
  mse:
    analytic: El error cuadrático medio del modelo procede de una aproximación analítica.
    bootstrap: El error cuadrático medio del modelo procede de un bootstrap paramétrico de $count réplicas.
    jackknife: El error cuadrático medio del modelo procede de un jackknife.
  other_mse: El error cuadrático medio del modelo procede del método «$name».
  adjustment_error: >-
    El error estándar incluye también el error de las cifras en que se basa el ajuste de
    conciliación.
  skewed_interval: Los intervalos se forman en la escala $scale, por lo que no son simétricos.
  change_error: El error de una variación tiene en cuenta la correlación entre los errores de sus dos períodos.
  separate_change_error: El modelo no vincula los períodos, por lo que las variaciones son menos precisas que los niveles.
  loose:
    province_year: >-
      En cada $province, la media ponderada de las estimaciones en cada año natural, y en los
      últimos doce meses, iguala la de $target. El ajuste cambia suavemente de un período a otro.
    total_period: En cada período, la media ponderada de todas las estimaciones iguala $total.
    total_year: >-
      En cada año natural, y en los últimos doce meses, la media ponderada de todas las estimaciones
      iguala la de $total. El ajuste cambia suavemente de un período a otro.
    ratio: Para ello se multiplican por un factor.
    difference: Para ello se les suma una cantidad.
    optimal: Las mayores y más inciertas son las que más se mueven.
    provinces: >-
      La cifra de cada $province es la media de sus $areas, y puede diferir de una estimación
      directa.
    kept: >-
      Las cifras que se mantienen como se publicaron cumplen las medias anuales solo de forma
      aproximada.
  total_target:
    survey: la cifra global de la encuesta
    official: la cifra global oficial
    none: la cifra global
  total: Un total es la media estimada por esa población, e incluye los errores de ambas.

seasonal:
  name: Serie desestacionalizada
  column: Desest.
  base: $period (sin estacionalidad)
  unit: desest.
  finding: '[[Sin estacionalidad]], $noun fue de [[$value]], con un intervalo del 95% de $interval.'
  note: Las columnas marcadas «desest.» están desestacionalizadas; las demás, no.
  reading: Una cifra o variación señalada como desestacionalizada descuenta el movimiento habitual en
    esa época del año. Las demás no lo están, y para ellas la variación interanual es la guía más segura.
  heading: Desestacionalización
  method: Un modelo estructural de series temporales halla la pauta estacional del conjunto. La pauta
    propia de cada $province se contrae hacia ella, y la de cada $area, hacia la de su $province. Las
    cifras desestacionalizadas suman igual que las originales, y sus errores incluyen el de la pauta.
    Todas constan en seasonal.csv.
  shocks: Los movimientos inusuales de $periods quedan fuera de la pauta, y permanecen en las cifras desestacionalizadas.
  test: El valor p de que no haya pauta estacional en el conjunto es $value.
  revision: Desde la última publicación, las nuevas estimaciones del total desestacionalizado difieren
    $mean en promedio.

groups:
  heading: Diferencias entre grupos
  usual: Mujeres, hombres y jóvenes
  clear: '$title: [[$size más entre $high]] que entre $low.'
  unclear: '$title: [[sin diferencia clara]] entre $high y $low.'
  everywhere: La diferencia es clara en cada $area.
  same_way: La diferencia es clara en $count de $total $areas.
  other_way: En $count es claramente la contraria.
  either_way: Sí la hay en $count de $total $areas.
  table: Estimaciones por grupo
  group: Grupo
  everyone: Todos los grupos
  elsewhere: Una diferencia se llama clara solo si su propio intervalo del 95% excluye el cero.
    El libro de cálculo y groups.csv dan todos los grupos por $area.
  other_note: El resto son quienes no están en ningún grupo de un desglose, o cuyo grupo se desconoce.
  figure: Las diferencias por $area
  figure_about: $period. Un punto por $area, con su intervalo del 95%, en orden de la diferencia.
  less: $group menos $base
  range: '$title, $gap: de $low a $high.'
  clear_gap: Diferencia clara
  no_clear_gap: Sin diferencia clara
  method_heading: Grupos
  method: Otro modelo abarca todos los grupos, que se apoyan entre sí dentro de cada $area. Sus
    estimaciones se ajustan hasta que los grupos suman la cifra de su $area.
  benchmarked: Cada grupo se concilia además igual que el conjunto.
  remainder: 'No tiene modelo propio: cuenta a quienes están en el denominador de «$of» y esa tasa
    no cuenta.'
  remainder_within: Su denominador es el de «$within», y sus errores incluyen los de ambas tasas.
  within: Esa tasa es «$within».
  variances: Las varianzas del modelo de los grupos y su autocorrelación

group:
  men: hombres
  women: mujeres
  young: jóvenes
  older: personas de más edad
  other: el resto

workbook:
  notes: Notas
  notice: Aviso
  office: Editor
  key: Clave
  definition: Definición
  unit: Unidad
  sheets: Hojas
  flags: Marcas
  columns: Columnas
  empty:
    head: Celdas vacías
    text: Una celda vacía es una cifra que no existe o que no se publica. Nunca es un cero.

# The web page

web:
  skip: Saltar al contenido
  views: Partes de esta publicación
  view:
    points: Resumen
    map: Mapa
    area: $Area
    compare: Comparar
    tables: Cuadros
    reading: Notas
  without_script: >-
    El mapa, el buscador y las series necesitan JavaScript y un navegador reciente. Los resultados
    principales y los últimos cuadros están completos aquí.
  stray_link: >-
    Este enlace nombra un lugar, período, grupo o indicador que no existe en esta publicación.
    El título que sigue indica qué se muestra en su lugar.
  years: {title: Promedios anuales, year: Año, change: Variación desde el año anterior}
  choose:
    indicator: Indicador
    group: Grupo
    period: Período
    level: Mostrar
    areas: $Areas
    provinces: $Provinces
    all: Todo
  search:
    label: Busque su $area
    hint: Nombre o código
    nothing: Ningún lugar tiene ese nombre o código.
    found: "Lugares encontrados: $count."
  link:
    copy: Copiar enlace
    copied: Enlace copiado
    by_hand: Cópielo de la barra de direcciones
  download:
    table: Descargar este cuadro (CSV)
    periods: Descargar todos los períodos (CSV)
    series: Descargar la serie (CSV)
  points:
    map: Explorar el mapa
    tables: Ver cada $area
  map:
    hint: Elija cualquier $area en el mapa o en la lista para ver su cifra.
    alternative: Un mapa. La lista que le sigue da todas las cifras.
    classes: Las clases se fijan para cada período; al cambiarlo, vuelva a leer la leyenda.
    bars: Cada barra es el intervalo del 95%. Si dos se solapan mucho, su orden dice poco.
    absent: "$Areas que no se muestran, por falta de ubicación: $count."
  area:
    open: Ver su evolución
    table: Todos los períodos
  compare:
    title: ¿Difieren de verdad dos $areas?
    hint: Elija arriba dos $areas diferentes.
    first: $Area A
    second: $Area B
    pair: $name frente a $other
    clear: Claramente mayor en $name que en $other
    unclear: Sin diferencia clara
    untested: La diferencia no puede contrastarse, pues se desconoce el margen de error
    absent: No es posible comparar, pues una cifra no se publica o no existe
    gap: La estimación de $name supera en $size a la de $other.
    clear_interval: El intervalo del 95% de esta diferencia, $interval, excluye el cero.
    unclear_interval: >-
      El intervalo del 95% de esta diferencia, $interval, incluye el cero. La encuesta no permite
      saber cuál es mayor; eso no significa que sean iguales.
    difference: Diferencia
    is_clear: ¿Clara?
    answer: {clear: Sí, unclear: "No"}
    method: >-
      El contraste supone que los errores de las dos cifras son independientes. Está pensado para
      una pareja elegida de antemano: entre muchas parejas, o entre la cifra más alta y la más baja,
      algunas parecerán diferir por azar.
  making:
    title: Cómo se obtuvo esta cifra
    hint: Seleccione una estimación para ver cómo se obtuvo.
    count_interval: Su intervalo del 95% es de $interval.
    of_group: >-
      Un solo modelo abarca todos los grupos. Sus estimaciones se ajustan después para que los grupos
      sumen el total de su $area.
    close: Cerrar
    withheld: Esta cifra no se publica, y tampoco cómo se obtuvo.
    absent: No hay cifra para este lugar y período.
    error: "Error estándar: $se, el $rse% de la estimación."
    count: "En número: $count de un total de $denominator."
    kept: Se repite tal como apareció en la publicación de $period, que explica cómo se obtuvo.
    sample: La muestra
    no_sample: No hubo muestra en este período, por lo que la cifra se basa solo en el modelo.
    records: "Registros de personas leídos: $read. Excluidos en la depuración: $dropped."
    respondents: "Informantes en que se basa la cifra: $count."
    direct: Estimación directa
    direct_is: La muestra por sí sola da $value, con un error estándar de $se.
    direct_withheld: No se publica lo que da la muestra por sí sola.
    model: El modelo
    model_is: El modelo, que aprovecha todos los datos, da $value, con un error estándar de $se.
    parts: Del modelo a la cifra publicada
    undivided: No se muestran las partes del modelo, pues podrían revelar una cifra que no se publica.
    source: De dónde procede
    changes: Variaciones
    audit: >-
      Una auditoría puede seguir las cifras hasta los archivos originales desde la carpeta de esta
      publicación, cuya huella es $fingerprint.
  part:
    regression: Lo que predicen los datos auxiliares y el período
    area_effect: Efecto duradero de este lugar
    time_effect: Su efecto en este período
    other_terms: Otros términos del modelo
    model: Estimación del modelo
    whole: Nueva estimación de esta publicación
    benchmarking: Ajuste para que las cifras cuadren
    rounding: Redondeo
    kept: Se mantiene como se publicó
  source:
    derived: No tiene modelo propio; se calcula a partir de otras tasas.
    survey: Es la estimación directa de la encuesta, sin modelo.
    official: Se toma del cuadro de cifras oficiales.
    model: Se obtiene de las estimaciones del modelo por $area.
    total: Se obtiene de las cifras por $province.

# The quality report

report_section:
  summary: Controles y advertencias
  warnings: Advertencias
  model: El modelo
  selection: Elección de covariables
  agreement: Concordancia con la encuesta
  precision: Precisión
  residuals: Residuos y efectos aleatorios
  adjustment: Conciliación
  waves: Sesgo de grupo de rotación
  revisions: Revisiones
  cleaning: Registros leídos y excluidos
  rotation: Rotación

verdict:
  pass: {one: Se cumplió el único control, other: Se cumplieron los $count controles}
  warn: {one: Ningún control falló; uno advierte, other: Ningún control falló; $count advierten}
  fail:
    one: Falló un control, por lo que la publicación es un borrador
    other: Fallaron $count controles, por lo que la publicación es un borrador
  none: No hay ningún control activado
tally: {pass: Cumplidos, warn: Con advertencia, fail: Fallidos}
status: {pass: Cumple, warn: Advierte, fail: Falla}
sign_off: {name: Revisado por, date: Fecha, signature: Firma}

gate:
  contradictions: Cifras que otro indicador contradice (%)
  adding_up: Mayor diferencia relativa entre $province y sus $areas
  goodness_of_fit: Estadístico de bondad de ajuste por grado de libertad
  interval_overlap: Intervalos directos y del modelo que se solapan (%)
  calibration: Diferencia media por $province antes de conciliar (%)
  bias_slope: Distancia a 1 de la pendiente de la directa sobre el modelo
  precision: Razón mediana entre el error estándar publicado y el directo
  zero_errors: Cifras con error estándar nulo (%)
  unreliable_share: $Areas con cifra no fiable (%)
  unsampled_share: $Areas sin muestra (%)
  parameters_at_bound: Parámetros en un límite
  residual_autocorrelation: I de Moran de los residuos
  revision_size: Revisión absoluta media, en errores estándar
  input_departures: Desviaciones bruscas en los datos de un período
  rotation_overlap: Diferencia entre el solapamiento hallado y el del esquema (puntos)

report:
  purpose: >-
    Un control compara una medida de calidad con límites fijados de antemano. Una advertencia pide
    criterio; un fallo detiene la publicación.
  input: Datos de entrada
  fail: "[[Fallo.]] $reason"
  warn: "[[Advertencia.]] $reason"
  above: "$what: $value, por encima del límite de $limit."
  below: "$what: $value, por debajo del límite de $limit."
  by_chance: Rebasa un límite, pero no más de lo que explica el error de muestreo.
  no_warnings: Ninguna etapa emitió advertencias.
  more_warnings: quality.json contiene $count más.
  english: "Nota técnica (en inglés): $text"
  optimiser: >-
    $model. Observaciones: $observations; log-verosimilitud: $loglik; iteraciones: $iterations;
    puntos de partida: $starts.
  scale_note: Las varianzas están en la escala en que se ajusta el modelo.
  at_bound: En el límite de su rango.
  period_effects:
    one: No se muestra un efecto de período; consta en quality.json.
    other: No se muestran los $count efectos de período; constan en quality.json.
  agreement: >-
    Las estimaciones directas son ruidosas pero insesgadas, así que deberían dispersarse por igual en
    torno a las del modelo. Los cuatro diagnósticos son los de Brown, Chambers, Heady y Heasman (2001);
    un valor p pequeño habla en contra del modelo. Como este se ajusta a los mismos datos, son guías y
    no pruebas exactas: cabe esperar una pendiente mayor que 1, pues cada estimación del modelo
    comparte el error de su estimación directa.
  shrinkage: La dispersión entre $areas de las estimaciones del modelo es el $percent% de la de las directas.
  precision: >-
    El error estándar publicado es, en mediana, el $ratio% del directo, y es el menor de los dos en el
    $share% de las cifras.
  flags: "Marcas en el último período: $counts."
  flag_count: $count «$flag»
  withheld: "En todos los períodos, cifras no publicadas: $count; estimaciones directas no publicadas: $direct."
  residuals: >-
    Los $count residuos estandarizados tienen media $mean, desviación estándar $sd, asimetría
    $skewness y exceso de curtosis $excess_kurtosis. Con errores normales rondan 0, 1, 0 y 0.
  adjustment: El ajuste mueve una cifra $mean en promedio, y $largest como máximo.
  waves: >-
    Una ola son los hogares en su primera, segunda o posterior entrevista. Cada una se compara con
    todas juntas; un índice de 100 significa que coinciden.
  biased_waves:
    one: La ola $waves difiere más de lo que explica el error de muestreo.
    other: Las olas $waves difieren más de lo que explica el error de muestreo.
  no_biased_waves: Ninguna ola difiere más de lo que explica el error de muestreo.
  cleaning: "Registros de personas leídos: $read. Conservados: $kept. Excluidos en la depuración: $dropped."
  rotation: "El esquema de rotación es $scheme. Origen de los paneles: $source."
  no_rotation: "Las muestras se consideran independientes. Origen de las unidades: $source."

report_table:
  gates: Controles de calidad
  parameters: Parámetros
  coefficients: Coeficientes
  coefficient_ranges: Coeficientes de los distintos ajustes
  selection: Todos los pasos de la selección
  brown: Diagnósticos de Brown
  rse: Errores estándar relativos (%), todos los períodos
  moran: Autocorrelación espacial en el último período
  waves: Diferencia con todas las olas
  revisions: Revisiones por período
  largest_revisions: Las mayores revisiones
  cleaning: Registros de personas por período
  left_out: Personas que un indicador no usa, todos los períodos
  overlap: Hogares vistos de nuevo (%)
  costs: Lo que cuesta cada opción de conciliación

head:
  gate: Control
  period: Período
  value: Valor
  warns: Advierte
  fails: Falla
  result: Resultado
  all: Todos
  latest: Último período
  parameter: Parámetro
  key: Nombre
  term: Término
  estimate: Estimación
  se: Error estándar
  z: z
  fit: Ajuste
  observations: Observaciones
  covariate: Covariable
  p_value: Valor p
  criterion: Criterio
  diagnostic: Diagnóstico
  figure: Cifra
  direct: Directa
  model: Modelo
  published: Publicada
  residuals: Residuos
  minimum: Mínimo
  lower_quartile: Primer cuartil
  median: Mediana
  upper_quartile: Tercer cuartil
  maximum: Máximo
  moran: I de Moran
  p_analytic: Valor p, analítico
  p_permutation: Valor p, por permutación
  wave: Ola
  respondents: Informantes
  difference: Diferencia
  index: Índice
  figures: Cifras
  mean: Media
  mean_absolute: Media absoluta
  largest: Máxima absoluta
  area: $Area
  previous: Publicada
  revised: Actual
  revision: Revisión
  reason: Motivo
  persons: Personas
  read: Leídos
  dropped: Excluidos
  kept: Conservados
  lag: Períodos después
  expected: Según el esquema
  found: Hallado
  benchmark_setting: Opción
  cost_all: Todos los períodos
  cost_newest: Período más reciente

flag:
  reliable: fiable
  caution: con cautela
  unreliable: no fiable
  no_sample: sin muestra
  suppressed: no publicada

parameter:
  sigma2_v: Varianza del efecto de $area
  sigma2_innovation: Varianza de la innovación de cada período
  rho: Autocorrelación de un período al siguiente
  sigma2_e: Varianza del error de unidad
  sigma2_panel: Varianza del efecto de panel
  sigma2_psu: Varianza del efecto de UPM
  size_power: Potencia del tamaño con la que disminuye el movimiento de un área
  shift: Cantidad sumada antes de tomar logaritmos
  box_cox: Potencia de Box–Cox
  spatial_rho: Autocorrelación espacial

term:
  Intercept: Constante

brown:
  bias_regression:
    intercept: Constante
    name: Regresión de sesgo de la directa sobre el modelo
    slope: Pendiente
    slope_se: Error estándar de la pendiente
    p_value: Valor p para constante 0 y pendiente 1
  goodness_of_fit:
    statistic: Estadístico de Wald
    name: Bondad de ajuste
    degrees_of_freedom: Grados de libertad
    p_value: Valor p
  interval_overlap:
    share: Pares que se solapan (%), frente a 95 esperados
    name: Solapamiento de intervalos
    p_value: Valor p
  calibration:
    mean_gap: Diferencia media (%)
    name: Calibración por $province, antes de conciliar
    mean_absolute_gap: Diferencia absoluta media (%)
    p_value: Valor p

plot:
  equal: Igualdad
  regression: Regresión
  by_n: de menor a mayor muestra
  by_direct_se: de menor a mayor precisión
  bias: {title: Directa frente a modelo, about: Un punto por $area y período., x: Modelo, y: Directa}
  shrinkage: {title: Contracción, about: "$period, $by.", x: $Areas en orden, y: Estimación}
  rse:
    title: EER, directa frente a publicada
    about: Bajo la línea se gana precisión. Recortado en 100.
    x: EER de la estimación directa (%)
    y: EER de la cifra publicada (%)
  rse_by_size: {title: EER de cada $area, about: "$period, $by. Recortado en 100.", x: $Areas en orden, y: EER (%)}
  residuals:
    title: Residuos, gráfico normal
    about: Los errores normales siguen la línea.
    x: Puntuación normal
    y: Residuo estandarizado
  residual_bands:
    title: Residuos por valor ajustado
    about: Media y desviación estándar de cada tramo.
    x: Valor ajustado
    y: Residuo estandarizado
  area_effects:
    title: Efectos de $area, gráfico normal
    about: Los efectos normales siguen la línea.
    x: Puntuación normal
    y: Efecto predicho
  time_effects:
    title: Efectos en el tiempo, gráfico normal
    about: El efecto de cada $area en cada período.
    x: Puntuación normal
    y: Efecto predicho
  adjustment:
    title: Tamaño del ajuste
    about: Cada $area en cada período.
    x: Cifra publicada menos la del modelo
    y: Número de cifras
  benchmarked:
    title: Antes y después de conciliar
    about: Sobre la línea, la cifra no cambia.
    x: Modelo
    y: Publicada

selection:
  text: >-
    Las $count candidatas se cribaron por correlación e inflación de la varianza, y luego se
    eliminaron según $criterion, con un valor inicial del criterio de $start. Resultado: $chosen.
  criterion: {aic: el AIC, bic: el BIC, p_value: el valor p}
  none: ninguna covariable
  forced: La configuración obliga a incluir $names.
  pinned: La configuración fija el modelo en $names, elija lo que elija la selección.
  approximate: El modelo no tiene una verosimilitud comparable, por lo que los criterios proceden de estadísticos de Wald.
  stage:
    correlation: Correlación (r)
    inflation: Inflación de la varianza (FIV)
    elimination: Eliminación hacia atrás (|z|)
  dropped: Descartada
  kept: Conservada

revisions:
  first: No hay ninguna publicación anterior, por lo que no se revisa nada.
  nothing_shared: La última publicación, $period, versión $version, no comparte ninguna cifra con esta.
  text: >-
    Respecto de la última publicación, $period, versión $version, las nuevas estimaciones de $count
    cifras difieren $mean en promedio, y $largest como máximo.
  errors: >-
    La revisión media es de $errors errores estándar publicados, y el $share% de las revisiones supera 1,96.
  revise: Esta publicación da las cifras revisadas.
  keep: Esta publicación mantiene las cifras tal como se publicaron.

reason:
  not_kept: fuera del ámbito
  keep_unknown: ámbito desconocido
  zero_weight: ponderador nulo
  split_area: división de $area
  unmatched: sin correspondencia en un archivo unido
  outside_among: fuera del denominador
  among_unknown: no consta que esté en el denominador
  weight_zero: ponderador nulo
  missing: falta el valor

panel_source:
  panel: la variable de panel de los archivos
  wave: la variable de ola de los archivos y el esquema
  first_appearance: el período en que aparece por primera vez cada hogar
  rotation_group: los grupos de rotación de los archivos
  random_groups: grupos aleatorios dentro de cada $area y período

# The English of `file` and `field` is that of the CSV files; `panelsae phrases` prints it.

file:
  group_gaps: Las diferencias entre los grupos de cada desglose, en todos los niveles.
  groups: Como estimates.csv, para cada grupo.
  province_groups: Como provinces.csv, para cada grupo.
  total_groups: Como totals.csv, para cada grupo.
  group_changes: Como changes.csv, para cada grupo.
  province_group_changes: Como province_changes.csv, para cada grupo.
  total_group_changes: Como total_changes.csv, para cada grupo.
  group_revisions: Como revisions.csv, para cada grupo.
  group_annual: Como annual.csv, para cada grupo.
  province_group_annual: Como province_annual.csv, para cada grupo.
  total_group_annual: Como total_annual.csv, para cada grupo.
  seasonal: Cifras desestacionalizadas, en todos los niveles.
  seasonal_changes: Las variaciones de las cifras desestacionalizadas.
  estimates: Cada $area y período.
  provinces: Cada $province y período.
  totals: El conjunto de $provinces.
  changes: La variación de cada $area respecto del período anterior y del año anterior.
  province_changes: La variación de cada $province respecto del período anterior y del año anterior.
  total_changes: La variación del conjunto de $provinces.
  revisions: Las cifras por $area frente a las de la última publicación.
  annual: Las medias anuales de cada $area, con la variación sobre el año anterior.
  province_annual: Las medias anuales de cada $province, con la variación sobre el año anterior.
  total_annual: >-
    Las medias anuales del conjunto de $provinces, con la variación sobre el año anterior.
  region_annual: Las medias anuales de cada zona, con la variación sobre el año anterior.
  regions: Cada zona de los demás niveles geográficos, y cada período.
  region_changes: La variación de cada zona sobre el período anterior y sobre el año anterior.

field:
  breakdown: El desglose, o un cruce como sex+age.
  group: El grupo, como women+young; other para quienes no están en ninguno.
  base_group: El grupo respecto del cual se toma la diferencia.
  gap: La cifra del grupo menos la del grupo de base.
  level: El tipo de lugar, como area, province o total.
  code: El código del lugar.
  unadjusted: La cifra antes de desestacionalizar.
  indicator: La clave del indicador.
  area: Código de $area.
  name: Nombre de $area.
  province: Código de $province.
  province_name: Nombre de $province.
  period: El período, como 2021M01, 2021Q1, 2021H1 o 2021.
  n: Informantes en el denominador del indicador.
  denominator: La población a la que se refiere la cifra.
  direct: La estimación directa de la encuesta; no se publica si pudiera revelar datos de un hogar.
  direct_se: El error estándar de la estimación directa.
  model: La estimación del modelo, antes de conciliar.
  model_se: La raíz del error cuadrático medio de la estimación del modelo.
  estimate: La cifra publicada. Las tasas van en porcentaje.
  se: El error estándar de la cifra publicada.
  lower: El extremo inferior del intervalo del 95%.
  upper: El extremo superior del intervalo del 95%.
  rse: El error estándar como porcentaje de la cifra.
  flag: Uno de reliable, caution, unreliable, no_sample, suppressed.
  count: En una tasa, el número de personas que representa.
  benchmarked: Si la cifra está entre las que suman la de su $province.
  source: "Origen de la cifra: survey (encuesta), official (oficial), model (modelo) o none (ninguno)."
  vintage: El período de la publicación que estimó la cifra.
  series_break: Si la cifra es la primera que no puede compararse con las anteriores.
  lag: El número de períodos que abarca la variación.
  base_period: El período desde el que se toma la variación.
  change: La cifra menos la del período de base.
  previous: La cifra de la última publicación.
  previous_se: Su error estándar en esa publicación.
  revised: La cifra según la estimación actual.
  revision: La cifra revisada menos la anterior.
  applied: Si esta publicación da la cifra revisada.
  count_se: El error estándar del número de personas.
  count_lower: El extremo inferior del intervalo del 95% del número de personas.
  count_upper: El extremo superior del intervalo del 95% del número de personas.
  year: El año natural.
  change_se: El error estándar de la variación.
  change_lower: El extremo inferior del intervalo del 95% de la variación.
  change_upper: El extremo superior del intervalo del 95% de la variación.

warning:
  ungrouped: $count registros no están en ningún grupo de $variable. Forman el grupo other.
  no_group_figures: La encuesta no da cifras utilizables por grupo en $places, por lo que los grupos
    conservan las del modelo.
  groups_pooled: Los grupos más pequeños se concilian juntos en $places, para proteger a sus informantes.
  official_groups_moved: Las cifras oficiales por grupo se ajustaron en $places, para que sumen
    la cifra de todos los grupos.
  contradicts_part: En $count celdas el recuento de $places supera a este, del que es una parte.
  contradicts_sum: En $count celdas los recuentos de $places se apartan más de un 1% de este, que
    es su suma.
  contradicts_groups: En $count celdas esta tasa queda fuera de las de sus grupos $places, o los
    recuentos de estos se apartan del suyo más de un 1%.
  contradicts_denominator: En $count celdas el denominador de $places difiere más de un 1% de este
    recuento, aunque son las mismas personas.
  before_window: 'La ventana empieza en $places, y no se publicó ninguna cifra del período anterior. Solo
    se conservan las cifras publicadas: para tener todos los períodos, quite `window` una vez.'
  no_seasons: La cifra del conjunto de $areas no muestra una pauta estacional clara, por lo que el ajuste
    puede añadir más ruido del que quita.
  weight_total: Los ponderadores suman $found, cuando los demás períodos sugieren $expected.
  sample_size: El tamaño de la muestra es $found, cuando los demás períodos sugieren $expected.
  area_weight_total: La suma de los ponderadores se desvía mucho en $places; en el caso extremo es $found,
    frente a cerca de $expected.
  missing_share: $variable falta en el $found% de los registros, frente al $expected% habitual.
  share: $variable se cumple en el $found% de los registros, frente al $expected% habitual.
  level: La mediana de $variable es $found, frente al valor habitual de $expected.
  spread: La razón de percentiles de $variable es $found, frente al valor habitual de $expected.
  no_denominators: No hay denominadores, por lo que no se concilia nada ni hay cifras por $province.
  ratio_undefined: Las cifras tienen ambos signos, por lo que se concilian sumando una cantidad y no con
    un factor.
  no_provincial_figure: '$Provinces sin cifra de referencia, donde se mantienen las estimaciones del modelo:
    $places.'
  few_respondents: '$Provinces con menos de $minimum informantes, donde se mantienen las estimaciones
    del modelo: $places.'
  official_gap: '$Provinces que faltan en la tabla oficial y toman la cifra de la encuesta: $places.'
  denominator_gap: '$Areas que faltan en la tabla de denominadores y toman los ponderadores de la encuesta:
    $places.'
  outside_constraint: '$Areas sin muestra que no se concilian: $places.'
  at_bound: '$Areas cuya cifra se detiene en 0 o en 100: $places.'
  denominators_scaled: 'Los denominadores se multiplicaron por entre $smallest y $largest, para que sumen
    los de: $places.'
  no_regions: Esta cifra no es aditiva, por lo que no se da para los demás niveles geográficos.
  not_kept: '$Provinces cuya división en $areas ha cambiado, por lo que se revisan sus cifras publicadas:
    $places.'
  kept_outdated: Los datos de $places han cambiado desde su publicación, pero se repiten las cifras antiguas.
    Para corregirlas, indique esos períodos en quality.revise_periods.
  nothing_to_revise: quality.revise_periods menciona $places, que no figura en esta publicación.
  series_break: Una división rompe la serie de $places, por lo que no se calculan variaciones que la crucen.
  new_areas: '$Areas de nueva creación, sin registros anteriores: $places. Si proceden de una división,
    indíquelo en areas.concordance; hasta entonces, las variaciones en su lugar de origen comparan territorios
    distintos.'
  coefficients_withheld: No se publican los coeficientes de $count de los ajustes, y sus demás estadísticos
    se redondean, pues revelarían una estimación directa no publicada.
  pooled_rounds: En un período se suman los ponderadores de varias rondas. Si los de cada ronda representan
    a toda la población, los recuentos son excesivos. Fije pooled_weights en average o en sum.
  uneven_rounds: El total de $variable difiere mucho entre las rondas de este período. Como se promedian,
    los recuentos pueden ser erróneos.
  missing_rounds: Faltan rondas de este período, por lo que sus cifras no lo cubren entero.
  unused_variable: La variable $variable no se usa y no tiene ningún efecto.
  replicate_scale: Los pesos replicados no varían como suponen su método y su escala, por lo que los
    errores estándar pueden ser demasiado grandes o pequeños.
  incomplete_join: Algunas personas no tienen correspondencia en un archivo unido, o algunas de sus
    claves se repiten.
  outside_design: Algunos registros excluidos carecen de área, estrato o conglomerado legibles, por lo
    que no cuentan en los errores estándar.
  few_households: '$Provinces cuya cifra se basa en muy pocos hogares, donde se mantienen las estimaciones
    del modelo: $places.'
  far_from_target: >-
    $Provinces a más de tres errores estándar de su propia cifra: $places. El modelo puede haber
    pasado por alto un cambio allí, que se recogería al ajustar a esas cifras en cada período.
  no_model_error: '$Areas sin error según el modelo, que toman su varianza de muestreo suavizada: $places.'
  no_official_error: '$Provinces con error estándar oficial igual a 0, cuyo error se toma del modelo:
    $places.'
  small_weights: Según sus ponderadores, la muestra es mayor que la población en $places.
  abrupt_end: Un archivo de este período termina sin salto de línea y puede estar truncado.
  skipped_period: El período anterior no tiene archivo, por lo que no hay cifras suyas ni variación respecto
    de él.
  never_true: $variable no se cumple en ningún registro.
  household_keys: No se reconoce ningún hogar del período anterior. Fije psu_within en stratum en todos
    los diseños de registro.
  denominators_swing: >-
    Los números de personas saltan con la suma de los pesos. Indique benchmark.populations, o active
    benchmark.smooth_denominators. Varió en más de la mitad dentro de un año en: $places.

remark:
  more: $places y $count más
  round_covariate: $name procede de $count unidades de $period $which, excluidas del ajuste.
  round_only: vistas solo entonces
  round_half: (una de cada dos)
  round_unknown: $name se desconoce, y se toma como el promedio, en $places.
  uneven_incomes: "La dispersión de los ingresos difiere entre áreas, y el modelo da a todas la misma. Cada ECM lo tiene en cuenta, pero no las estimaciones: el coeficiente de Gini de un área dice poco."
  far_line: La línea de pobreza es menor que un décimo de la mediana de $name, o mayor que su cuádruple, en $places. Compruebe que ambas son per cápita, en la misma moneda y por el mismo lapso.
  unknown_incomes: Se desconoce $name para más del 5% de las personas en $places. Quedan excluidas, lo que reduce los recuentos y puede sesgar las cifras. Use un ponderador que lo compense.
  income_codes: $name es a menudo cero, negativo o un mismo monto muy alto en $places. Esos valores cuentan como ingresos. Si son códigos de no respuesta, declárelos faltantes.
  on_the_line: $name coincide con la línea de pobreza para más del 2% de las personas en $places. Cuentan como no pobres, así que una línea apenas mayor daría una tasa mucho más alta.
  frame_size: Las personas del marco y los ponderadores de la encuesta difieren en un factor mayor que 1,5 en $places. Compruebe que el marco abarca toda la población y que ambos cuentan personas.
  frame_differs: El marco y la encuesta difieren en $name más de lo que explica el muestreo, en $places. Eso sesga las cifras. Revise su definición, los códigos geográficos y la fecha del marco.
  short_gini: El modelo da a cada $area la misma dispersión, así que con ingresos reales los intervalos de sus coeficientes de Gini son demasiado cortos. Los obtenidos sin marco son más fiables.
  without_poorest: Las unidades sin ingreso quedaron fuera del ajuste, así que la pobreza y la desigualdad se subestiman. Un desplazamiento estimado las conserva.
  growing_level: "El nivel sube a más del doble o baja a menos de la mitad entre períodos, como con inflación. En la escala lineal, los intervalos son entonces demasiado cortos donde es alto. Use precios constantes o `scale: log`."
  not_normal: Los residuos distan de ser normales, con una asimetría de $value y un exceso de curtosis de $found. Eso sesga la pobreza y la desigualdad más allá del ECM. Pruebe un desplazamiento o una potencia de Box-Cox estimados, o un modelo de las estimaciones directas.
  fallback: El modelo predeterminado, $failed, no pudo ajustarse$where, por lo que se usa $model. El motivo
    consta en quality.json.
  fallback_place: ' en $province $code'
  fallback_rho: $model con rho fijado en $value
  fallback_without: $model, sin $settings
  separate_periods: Cada período se ajusta por separado, así que el error estándar de una variación supone
    independientes los dos errores. Eso lo exagera si las muestras se solapan; un modelo temporal no lo
    hace.
  independent_errors: Las muestras se solapan, pero este modelo supone sus errores independientes en el
    tiempo, por lo que sus intervalos de los niveles son demasiado cortos. rao_yu y random_walk tienen
    en cuenta el solapamiento.
  pinned: 'Las covariables están fijadas. La selección elegiría ahora: $names.'
  none: ninguna
  unanimous: Toda la muestra dio la misma respuesta en $periods, por lo que allí los intervalos llegan
    al menos al límite binomial exacto de la muestra entera.
  one_period: 'Un período no basta para $model: se usa fay_herriot.'
  other_model: '$cause: se usa $model.'
  few_units: $model necesita varias unidades por $area y período, y casi nunca las hay
  small_left_out: 'La muestra de $which queda fuera del ajuste, para que la estimación del modelo no revele
    nada de ella. Número de casos: $count.'
  small_kept: 'La muestra de $which sigue en el ajuste cuando sin ella faltarían $areas, en total o en
    una categoría. Las estimaciones del modelo se apoyan en ella. Número de casos: $count.'
  small_cell: cada $area y período con menos de $count hogares
  no_neighbours: No se hallaron vecinos, pues no hay límites, ni tabla de vecinos, ni lon y lat para cada
    $area.
  islands: '$Areas sin vecinos: $places.'
  islands_joined: 'Estas islas se unieron a su vecino más cercano: $places.'
  unconnected: Las relaciones de vecindad forman $count grupos inconexos.
  refits_left_out: $what y se descartaron.
  refits_failed: $count de $total reajustes bootstrap no convergieron
  at_bound: $name está en su límite, $value.
  no_movement: '$name se estima en cero: no hay movimiento propio de cada $area en el tiempo.'
  zero: $name se estima en cero.
  biased: 'Las estimaciones están sesgadas: en promedio quedan $side la muestra ponderada. Ocurre cuando
    los ponderadores se asocian al resultado y cambian dentro de un panel. Tome como unidades los grupos
    de rotación enteros (`units: panel`), o use unit_ar1.'
  below: por debajo de
  above: por encima de
  averaged: Las estimaciones y sus errores se promedian sobre todos los valores que admiten los datos,
    por lo que no dependen de ese límite.
  not_averaged: Hay muy pocos casos para promediar sobre las varianzas o admitir cambios bruscos, por lo
    que las varianzas estimadas se toman como conocidas.
  extreme_model: La muestra no distingue la tasa de 0 o de $value en $places; allí el ECM del propio modelo
    es demasiado pequeño.
  extreme: La muestra no distingue la tasa de 0 o de $value en $places; allí el ECM es demasiado pequeño.
  not_positive_left_out: '$what, que se excluyen: las estimaciones son medias del resto.'
  not_positive: $name es cero o negativo en $count de $total unidades
  covariate_spread: Las covariables varían dentro de las celdas, y de la población solo se conocen sus
    medias. Se supone que su dispersión es la de la muestra, igual en todas las celdas; un marco de unidades
    lo evitaría.
  uneven_spread: La dispersión de log $name difiere entre $areas, lo que mueve sus medias cerca de un
    $percent más allá del ECM. Unidades mayores, como los paneles, lo evitan.
  no_signal: $name no varía más de lo que explicarían sus errores. Su coeficiente dice poco; revise las
    varianzas de sus errores.
  zero_without_error: sigma2_v se estima en cero, una vez descontado el error de $name.
  no_time: Con un solo período, o sin la columna period, el modelo no tiene efecto temporal.
  two_periods: Dos períodos no permiten identificar rho, por lo que se fija en 0.
  idle_rho: Sin movimiento en el tiempo, $name carece de sentido y se da como 0.
  idle_rao_yu: El ajuste de Rao-Yu no halla movimiento en el tiempo, por lo que rho se fija en 0.
  no_area_effect: Sin efecto de $area, spatial_rho carece de sentido y se da como 0.
  bias_term: El término de sesgo del ECM es demasiado grande para fiarse de él, y se omite, en $places.
  independent_islands: '$Areas sin vecinos, con efectos independientes: $places.'
  synthetic: '$Areas sin estimación directa utilizable, que quedan fuera del ajuste y reciben la estimación
    sintética: $places.'
  single_units: No hay $name con más de una unidad, por lo que su varianza no se distingue de sigma2_e
    y el modelo no tiene ese efecto.
  unused_column: $model no usa la columna $name de $table.
  unused_argument: El argumento $name solo se usa con mse="bootstrap".
  unused_method: $model se ajusta por $method, así que no se usa method="$name".
  unused_maximum: La opción maximum no se usa en la escala $scale.
  known_weights: Sin `direct.totals`, las sumas de los ponderadores se dan por conocidas.
  rates_outside:
    one: Una tasa directa quedó fuera de 0 a 100, y se fijó en el límite.
    other: $count tasas directas quedaron fuera de 0 a 100, y se fijaron en el límite.
  single_psu: 'Estratos con una sola UPM: hasta $count en un período. Su varianza sigue la regla `design.single_psu:
    $rule`.'
  no_clusters: Sin `psu` ni `household`, las varianzas ignoran los conglomerados$also.
  no_overlap: ' y el solapamiento entre períodos'
  layouts_differ: Los diseños de registro difieren en sus estratos o conglomerados, por lo que los períodos
    de diseños distintos se consideran independientes.
  calibrated_negative:
    one: La calibración hizo negativo un ponderador.
    other: La calibración hizo negativos $count ponderadores.
  not_sample_size: La columna $name no contiene números enteros, por lo que no se usa como tamaño de muestra.
  no_provinces: A falta de denominadores, la tabla no da cifras de $provinces$where.
  no_provinces_where: ' que contengan $places'
  serial_numbers: 'Los mismos números de `household` reaparecen en cada período, como los números correlativos
    que se asignan de nuevo cada vez, por lo que no se usan para hallar los paneles. Si los hogares permanecen,
    los intervalos pueden ser demasiado cortos: indique `wave`, `panel` o un código que siga al hogar.'
  overlap: El $found% de los hogares reaparece con un desfase de $lag, cuando la rotación $scheme implica
    el $expected%. Revise `rotation`, y que `household` siga a un hogar en el tiempo y no se reutilice
    para el siguiente.
  waves_without_rotation: Los registros tienen olas, pero sin `rotation` no dan paneles.
  renumbered: >-
    $fault La covarianza entre estos períodos no recoge ese solapamiento, por lo que los errores
    estándar de las variaciones directas entre ellos probablemente sean excesivos, y los intervalos
    del modelo, demasiado cortos. Si solo cambiaron los códigos, defina `stratum` y `psu` de modo
    que coincidan en todos los períodos.
  no_psus: >-
    Sin `psu`, los hogares se toman como conglomerados. Si la muestra se extrajo en conglomerados
    mayores, los intervalos son demasiado cortos.
  new_psu_codes: >-
    Los paneles continúan de un período a otro, pero sus códigos de UPM no, por lo que el modelo no
    puede seguir las UPM. Si estas permanecen en la muestra, los intervalos de las áreas son
    demasiado cortos. Defina `stratum` y `psu` de modo que coincidan en todos los períodos.
  few_psus: >-
    Muy pocas UPM comparten un área para mostrar cuánto persiste el error de una UPM, por lo que los
    intervalos de las áreas pueden ser demasiado cortos. Ajuste más áreas juntas, o indique
    `lasting_share` a partir de otra fuente.
  surprising_samples: >-
    Las muestras de estas áreas en $period se alejan de lo que el modelo esperaba: $places. Busque
    un suceso local o un error en los registros.
  renumbered_households: De los hogares presentes en $first y en $second, el $percent está en otro estrato
    u otra UPM en el segundo.
  uncoordinated_replicates: Los pesos replicados de $first y $second no están coordinados, por lo
    que estos períodos se tratan como independientes. Es probable que los errores estándar de los
    cambios entre ellos sean demasiado grandes.
  renumbered_psus: $first y $second no comparten ninguna UPM, aunque la rotación $scheme prevé que se
    solapen.
  no_answers: Nadie tiene una respuesta utilizable en $period.
  outside_among:
    one: Un registro con $variable queda fuera de $among, y no cuenta en el numerador ni en el denominador.
    other: $count registros con $variable quedan fuera de $among, y no cuentan en el numerador ni en el
      denominador.
  negative_weights:
    one: Un registro tiene ponderador negativo. Un modelo a nivel de unidad lo cuenta con el menor ponderador
      positivo de su período.
    other: $count registros tienen ponderador negativo. Un modelo a nivel de unidad cuenta cada uno con
      el menor ponderador positivo de su período.

cost:
  used: >-
    Con la conciliación, el error cuadrático medio por $area es $all veces el del modelo, y $newest
    veces en el período más reciente.
  corrects: >-
    Pero los ajustes son mayores de lo que explica el error muestral, así que también corrigen el
    modelo, y no se aconseja una opción menos estricta.
  advised: >-
    La opción «$setting» los dejaría en $all y $newest. Conviene más, salvo que cada $province deba
    mostrar su propia cifra directa u oficial en todos los períodos.
  no_better: Ningún otro nivel o plazo sería claramente más preciso.
  note: Error cuadrático medio dividido por el del modelo solo, si el modelo es correcto.
