# The keys and values are those of en.yaml. Indonesian needs only the form `other`.

terms:
  area: kabupaten/kota
  province: provinsi
  plural: $term
  total: seluruh $areas

period:
  1: {long: $year, short: $year, part: $year}
  2: {long: Semester $roman $year, short: Sem. $roman $year, part: $roman}
  4: {long: Triwulan $roman $year, short: Tw. $roman $year, part: $roman}
  12: {long: $month $year, short: $mon $year, part: $mon}

notice:
  draft: "DRAF, bukan untuk publikasi: ada uji mutu yang gagal."
  synthetic: "Data sintetis: angka ini tidak menggambarkan tempat atau orang yang nyata."
  correction: "Ralat: rilis ini mengoreksi rilis yang telah diterbitkan."
  watermark: DRAF

cover:
  title: Estimasi area kecil
  bulletin: Buletin statistik
  quality: Laporan mutu
  fingerprint: Sidik rilis

section:
  points: Temuan utama
  also: Juga dalam buletin ini
  maps: Sebaran menurut $area
  rankings: Perbandingan $areas
  series: Perkembangan setiap $area
  tables: Tabel
  reading: Cara membaca angka
  method: Metode
  about: Tentang rilis ini

amounts:
  rate: angkanya
  mean: rata-ratanya
  gap: indeks kedalaman kemiskinan
  severity: indeks keparahan kemiskinan
  gini: koefisien Gini
  median: mediannya
  quantile: kuantilnya
  people: orang
  points: $size persen poin
  points_unit: persen poin
  less_than: kurang dari $size
  interval: $lower s.d. $upper
  million: $size juta
  thousands: $size rb
  millions: $size jt
  billions: $size M
  total: jumlah

incomes:
  heading: Ukuran
  headcount: Angka ini adalah persentase penduduk di bawah garis kemiskinan.
  gap: >-
    Indeks kedalaman kemiskinan adalah rata-rata jarak penduduk di bawah garis kemiskinan, dalam
    persen dari garis itu. Penduduk di atas garis dihitung nol.
  severity: >-
    Indeks keparahan kemiskinan adalah rata-rata kuadrat jarak di bawah garis kemiskinan, sebagai
    proporsi dari garis itu, dikali 100. Penduduk termiskin mendapat bobot terbesar.
  gini: Koefisien Gini berkisar dari 0, bila semua sama, hingga 1, bila satu orang memiliki semuanya.
  quantile: Angka ini adalah nilai yang tidak dilampaui oleh $percent% penduduk.
  line: Garis kemiskinannya $value.
  lines: Garis kemiskinan berasal dari tabel, dan dapat berbeda menurut tempat dan periode.
  empirical_best: >-
    Model di bawah ini memodelkan nilai setiap rumah tangga atau orang. Angkanya adalah nilai harapan
    untuk seluruh populasi berdasarkan sampel, yaitu prediktor terbaik empiris.
  one_spread: >-
    Model memberi setiap $area sebaran yang sama, sehingga koefisiennya hanya berbeda sejauh kovariat
    populasinya berbeda. Selangnya dapat terlalu pendek.
  not_additive: Angka ini tidak dapat dijumlahkan, sehingga $areas tidak diselaraskan.
  whole_distribution: >-
    Angka $province dan angka total berasal dari seluruh distribusi dalam sampelnya sendiri, bukan
    rata-rata $areas.

since:
  previous: sejak $period
  year: dalam setahun

headline:
  rise: $title sebesar $value, naik $size $since
  fall: $title sebesar $value, turun $size $since
  unclear: $title sebesar $value, tanpa perubahan nyata $since
  level: $title sebesar $value
  median: $title $areas bermedian $value
  range: $title $areas berkisar dari $low hingga $high

key:
  interval: "Selang 95%: $interval"
  lowest: Terendah
  median: Median
  highest: Tertinggi
  half: separuh $areas berada di atasnya
  no_interval: diterbitkan tanpa selang
  as_number: dalam jumlah orang
  count: dari $denominator orang
  change: Dibanding $period
  rise: naik secara nyata
  fall: turun secara nyata
  unclear: masih dalam batas galat
  untested: batas galat tidak diketahui

findings:
  value_in: "[[$value]] di $name"
  provinces: Menurut $province, $noun tercatat $places.
  province_range: >-
    Di $count $provinces, $noun berkisar dari [[$low]] di $low_name hingga [[$high]] di $high_name.
  extremes: >-
    Di antara $areas, estimasi tertinggi terdapat di [[$high_name]], yaitu $high, dan terendah di
    [[$low_name]], yaitu $low.
  sound_extremes: >-
    Di antara $areas yang memiliki sampel dan angka yang layak pakai, estimasi tertinggi terdapat
    di [[$high_name]], yaitu $high, dan terendah di [[$low_name]], yaitu $low.
  rivals:
    other: >-
      Selang angka tertinggi bertumpang tindih dengan selang $count $areas lain, sehingga urutannya
      belum pasti.
  rise: "[[naik]] di $places"
  fall: "[[turun]] di $places"
  some_areas: $count dari $total $areas
  some_more: $count di antaranya
  some_provinces: $count dari $total $provinces
  moves: Dibanding $period, $noun $moves.
  moves_and_rest:
    other: Dibanding $period, $noun $moves; $count lainnya tidak menunjukkan perubahan nyata.
  either: $first maupun $second
  still_areas: Dibanding $period, tidak ada $area yang menunjukkan perubahan nyata.
  still_provinces: Dibanding $period, tidak ada $province yang menunjukkan perubahan nyata.
  largest_rise: Kenaikan terbesar terjadi di $name, yaitu $size.
  largest_fall: Penurunan terbesar terjadi di $name, yaitu $size.
  largest_count: Jumlah $label terbanyak terdapat di [[$name]], diperkirakan $number orang.
  all_reliable:
    other: Angka untuk [[seluruh $count $areas]] tergolong andal.
  reliable: Angka tergolong andal untuk [[$count dari $total $areas]].
  others: Dari sisanya, $others.
  caution: {other: $count perlu digunakan dengan hati-hati}
  unreliable: {other: $count tidak andal}
  no_sample: $count tidak memiliki sampel
  suppressed: {other: $count tidak ditampilkan}

figure:
  label: Gambar $number
  overview: perkembangan dari waktu ke waktu
  spread: Banyaknya $areas menurut besar estimasi
  map: estimasi di setiap $area
  rse: Ketelitian angka
  rse_about: Galat baku relatif (%), $period. Makin rendah, makin teliti.
  ranking: $Areas dari yang tertinggi ke yang terendah
  province_ranking: $Provinces dari yang tertinggi ke yang terendah
  series: Estimasi yang diterbitkan dan hasil sampel $area itu sendiri

# What a screen reader says of a chart, after its title.
alternative:
  cover: Estimasi setiap $area beserta selangnya, dari yang terendah ke yang tertinggi.
  over_time: Berawal dari $first dan berakhir pada $last. Nilai terendahnya $low, dan tertingginya $high.
  ends: "Tertinggi: $high. Median: $median. Terendah: $low."
  precision: Berkisar dari $low% hingga $high%, dengan median $median%.
  axes: "Sumbu mendatar: $x, $x_range. Sumbu tegak: $y, $y_range."

legend:
  estimate: Estimasi yang diterbitkan
  direct: Estimasi langsung, dari sampel saja
  interval: Selang 95%
  other_provinces: $Provinces lain
  flagged: Bertanda
  unreliable: Tidak andal
  no_figure: Tanpa angka
  up_to: Hingga $value
  over: Di atas $value
  rise: Naik
  fall: Turun
  unclear: Tidak nyata

table:
  label: Tabel $number
  latest: Estimasi menurut $area
  provinces: Estimasi menurut $province
  history: Estimasi dari waktu ke waktu
  regions: Estimasi untuk kawasan lain
  annual: Rata-rata tahunan

column:
  code: Kode
  area: $Area
  province: $Province
  estimate: Estimasi
  lower: Batas bawah
  upper: Batas atas
  interval: 95%
  rse: RSE
  count: Jumlah
  change: Dibanding $period
  points: poin
  sample: Sampel
  persons: orang
  region: Kawasan

note:
  reliable: "Andal: galat baku relatif (RSE) paling tinggi $caution%."
  caution: "Gunakan dengan hati-hati: galat baku relatif (RSE) di atas $caution%."
  unreliable: "Tidak andal: RSE di atas $limit%."
  suppressed: Tidak ditampilkan.
  no_sample: "Tidak ada sampel pada periode ini: angka merupakan prediksi model."
  series_break: "Deret terputus: tidak dapat dibandingkan dengan angka sebelumnya."
  extreme: Juga menandai angka pada atau dekat 0 atau 100 yang tidak cukup didukung sampel.
  arrows: >-
    ▲ dan ▼ menandai perubahan yang selang 95%-nya tidak mencakup nol. Perubahan dihitung sebelum
    pembulatan.
  earlier_periods: Buku kerja memuat semua periode sejak $period.
  areas_elsewhere: Angka setiap $area tersedia dalam buku kerja dan estimates.csv.
  map_points: Titik menunjukkan letak $area; titik yang bertumpuk digeser sedikit.
  map_tiles: Setiap kotak mewakili satu $area, kira-kira pada letaknya; jarak tidak sesuai skala.
  map_numbers: Bila nama tidak muat, nomor menunjukkan peringkat $area tersebut.
  not_mapped:
    other: Sebanyak $count $areas tidak memiliki lokasi dan tidak digambar.
  ranking_ends: >-
    Grafik atas memuat seluruh $total $areas menurut peringkat; grafik bawah menyebut $count di
    setiap ujung.
  not_ranked:
    other: Angka $count $areas tidak ditampilkan.
  series: >-
    Urut abjad; angka di atas panel adalah estimasi terbaru. Semua panel berskala sama, sehingga selang
    terlebar dapat terpotong; segitiga menandai
    estimasi langsung di luar skala.
  series_largest: Ditampilkan $count dari $total $areas, yaitu yang penduduknya terbanyak.
  series_first: Ditampilkan $count pertama dari $total $areas, menurut kode.

reading:
  estimates:
    head: Estimasi
    text: >-
      Di sebagian besar $areas, responden survei terlalu sedikit sehingga jawaban mereka saja, yaitu
      [[estimasi langsung]], kurang teliti. Angka yang diterbitkan memadukannya dengan model
      statistik yang memanfaatkan seluruh data. Makin kecil sampel, makin besar peran model, dan
      makin mungkin keadaan yang tidak lazim di suatu tempat kurang tergambar.
  intervals:
    head: Selang
    text: >-
      Selang kepercayaan dibuat agar memuat nilai sebenarnya 95 dari 100 kali. Bila selang dua
      $areas banyak bertumpang tindih, urutannya tidak banyak berarti. Selang mencakup galat
      sampling dan galat model, tetapi tidak mencakup kesalahan cakupan atau jawaban.
  changes:
    head: Perubahan
    text: >-
      Suatu angka disebut naik atau turun hanya bila selang 95% perubahannya tidak mencakup nol.
      [[Tanpa perubahan nyata]] berarti survei belum dapat memastikan, bukan berarti tidak ada
      perubahan. Tanpa perubahan apa pun, hingga satu dari dua puluh $areas tetap dapat tampak naik
      atau turun secara kebetulan.
    seasons: Angka belum disesuaikan secara musiman, sehingga perubahan tahunan lebih aman dipakai.
  flags:
    head: Keandalan
    text: >-
      Galat baku relatif (RSE) adalah galat baku sebagai persentase dari estimasi. Angka tergolong
      [[andal]] bila RSE paling tinggi $caution%, perlu digunakan dengan [[hati-hati]] (*) hingga
      $limit%, dan [[tidak andal]] (**) di atasnya.
    suppressed: Di atas $limit%, angka tidak ditampilkan (x).
    unsampled: Bila tidak ada sampel (†), angka sepenuhnya berasal dari model.
    unsampled_withheld: Bila tidak ada sampel, angka tidak ditampilkan (x).
    minimum: Estimasi langsung dari kurang dari $count responden tidak diterbitkan.
    households: Angka yang dapat mengungkap satu rumah tangga tidak ditampilkan.
  revisions:
    head: Revisi
    revise: >-
      Setiap rilis mengestimasi ulang semua periode, sehingga angka terdahulu dapat berbeda dari
      yang pernah diterbitkan. Bandingkan periode dalam satu rilis yang sama.
    size: "$title: sejak rilis $period, angka bergeser rata-rata $mean."
    keep: >-
      Angka yang pernah diterbitkan dimuat kembali tanpa perubahan. Laporan mutu menunjukkan revisi
      yang akan timbul dari data baru.

history:
  before_window: Angka $periods berada sebelum periode yang kini dipakai model, dan diulang sebagaimana
    diterbitkan.
  revise_except: Setiap rilis mengestimasi ulang periode-periode terakhir, sehingga angkanya dapat berbeda
    dari yang telah diterbitkan.
  keep_except: Angka yang pernah diterbitkan dimuat kembali, dengan pengecualian dan catatan berikut.
  asked: Angka $periods diestimasi ulang dari data yang ada saat ini.
  corrected: Angka $periods diestimasi ulang untuk ralat ini.
  areas_changed: >-
    Susunan $areas di $places berubah, sehingga semua angkanya untuk $periods direvisi, begitu pula
    angka total.
  provinces_changed: Angka total $periods direvisi karena cakupan $provinces berubah.
  outdated: >-
    Data $periods telah berubah, tetapi angkanya dimuat kembali seperti saat terakhir diterbitkan,
    tanpa perubahan itu.
  newly_withheld:
    other: Sebanyak $count angka yang pernah diterbitkan kini tidak ditampilkan.
  break_head: Deret terputus
  break: >-
    Perubahan batas wilayah memutus deret $places pada $period. Angka sebelumnya tidak dapat
    dibandingkan, dan perubahan yang melintasi titik itu tidak dihitung.
  more: $count lainnya

surprise:
  heading: Perubahan mendadak dan sampel yang menyimpang
  place: "[[$name]] (sejak sekitar $period)"
  likely_rise: Di luar pergerakan bersama, kemungkinan terjadi kenaikan mendadak di $places.
  likely_fall: Di luar pergerakan bersama, kemungkinan terjadi penurunan mendadak di $places.
  breaks: >-
    Jika peluang perubahan mendadak melebihi separuh, sejak saat itu estimasi lebih mengikuti sampel
    $area itu sendiri.
  no_breaks: Tidak ada perubahan mendadak yang peluangnya melebihi separuh.
  contradictions: >-
    Jika estimasi langsung berjarak lebih dari tiga galat baku dari model, periksa adanya kejadian
    setempat atau kesalahan dalam rekaman. Beberapa dari seribu terjadi secara kebetulan.
  agreement: Tidak ada estimasi langsung yang berjarak lebih dari tiga galat baku dari model.
  withheld: Sampel yang angkanya tidak ditampilkan tidak dicantumkan.
  break_table: Perubahan mendadak yang mungkin terjadi
  since: Sejak sekitar
  direction: Arah
  chance: Peluang (%)
  contradiction_table: Sampel yang bertentangan dengan model
  above: Di atas model
  below: Di bawah model

about:
  correction: Ralat
  source: Sumber
  data:
    head: Data
    text: >-
      Semua angka tersedia dalam buku kerja release.xlsx dan berkas CSV rilis ini. Laporan mutu,
      quality.pdf, memuat pemeriksaan yang dilakukan.
  fingerprint: >-
    [[$fingerprint]] dihitung dari angka yang diterbitkan dan berubah bila ada angka yang berubah.
    Cantumkan untuk menyebut rilis yang Anda gunakan.
  contact: Kontak

model:
  remainder: Angka-angka ini dihitung dari angka tingkat lain.
  unit_ar1: >-
    Model campuran level unit, dengan pengaruh yang menetap untuk setiap $area dan pengaruh kedua
    yang sebagian terbawa ke periode berikutnya, sebagai autoregresi orde pertama.
  unit_ar1_panel: >-
    Model campuran level unit, dengan pengaruh yang menetap untuk setiap $area, pengaruh yang
    sebagian terbawa ke periode berikutnya (autoregresi orde pertama), dan pengaruh setiap panel
    rumah tangga, agar kekhasan suatu panel tidak dianggap perubahan yang sebenarnya.
  nested_error: >-
    Model galat tersarang Battese, Harter, dan Fuller: model campuran level unit dengan pengaruh
    untuk setiap $area.
  unit_ar1_logit: >-
    Model campuran level unit atas logit empiris setiap unit, dengan pengaruh yang menetap untuk
    setiap $area dan pengaruh yang mengikuti autoregresi orde pertama.
  unit_ar1_binomial: >-
    Model campuran binomial atas cacah setiap unit, pada skala logit dan dengan hampiran Laplace,
    dengan pengaruh yang menetap untuk setiap $area dan pengaruh yang mengikuti autoregresi orde
    pertama.
  unit_ar1_log: >-
    Model campuran level unit atas logaritma nilai, dengan pengaruh yang menetap untuk setiap $area
    dan pengaruh yang mengikuti autoregresi orde pertama.
  unit_ar1_me: >-
    Model campuran level unit atas logaritma nilai, dengan kovariat yang mengandung galat pengukuran
    dan pengaruh untuk setiap $area; pada beberapa periode, ditambah pengaruh yang mengikuti
    autoregresi orde pertama.
  fay_herriot: >-
    Model Fay–Herriot: estimasi langsung setiap $area dirata-ratakan dengan prediksi regresi, dengan
    bobot yang makin besar bila estimasi langsung itu makin teliti.
  fay_herriot_me: >-
    Model Fay–Herriot menurut Ybarra dan Lohr: estimasi langsung setiap $area dirata-ratakan dengan
    prediksi regresi, dengan memperhitungkan galat sampling pada kovariat.
  rao_yu: >-
    Model Rao–Yu atas estimasi langsung, dengan pengaruh yang menetap untuk setiap $area dan
    pengaruh yang sebagian terbawa ke periode berikutnya, sebagai autoregresi stasioner orde pertama.
  rao_yu_pooled: >-
    Model Rao–Yu atas estimasi langsung, dengan pengaruh yang menetap untuk setiap $area dan
    pengaruh yang mengikuti autoregresi orde pertama. Ragam samplingnya merupakan ragam gabungan
    dari model level unit.
  rao_yu_general: >-
    Model Rao–Yu atas estimasi langsung, dengan pengaruh yang menetap untuk setiap $area dan
    pengaruh autoregresif yang berawal dari nol dan tidak harus stasioner.
  dynamic: >-
    Model dinamis Fay dan Diallo atas estimasi langsung, yang memungkinkan perbedaan di antara
    $areas melebar atau menyempit dari waktu ke waktu.
  random_walk: >-
    Model atas estimasi langsung, dengan pengaruh yang menetap untuk setiap $area dan pengaruh yang
    bergerak sebagai langkah acak.
  state_space: >-
    Model ruang keadaan atas estimasi langsung, yang koefisiennya dapat berbeda menurut $area dan
    waktu, diestimasi dengan filter Kalman.
  spatial: >-
    Model Fay–Herriot spasial: estimasi langsung setiap $area dirata-ratakan dengan prediksi yang
    juga memanfaatkan tetangganya, melalui autoregresi simultan.
  spatio_temporal: >-
    Model spasial-temporal atas estimasi langsung; pengaruh yang menetap pada setiap $area terkait
    dengan pengaruh tetangganya, dan pengaruh kedua mengikuti autoregresi orde pertama.

method:
  heading: {model: Model, benchmark: Penyelarasan, error: Ketidakpastian}
  other_model: Estimasi berasal dari model area kecil "$model"; rinciannya ada dalam laporan mutu.
  scale:
    linearised_logit: Model memakai skala logit terlinearkan, sehingga angka tetap antara 0 dan 100.
    logit: Model memakai skala logit, lalu hasilnya ditransformasi balik.
    log: Model memakai skala log, lalu hasilnya ditransformasi balik.
  other_scale: Model memakai skala "$scale".
  option:
    rho:
      rao_yu: Autokorelasi diambil dari model Rao–Yu.
    panel_effect:
      true: Pengaruh setiap panel rumah tangga menampung galat yang menetap.
    averaged:
      true: Estimasi dan galatnya memperhitungkan ketidakpastian ragam dalam model.
    breaks:
      true: Model memperhitungkan satu perubahan mendadak pada tingkat setiap deret.
    non_positive:
      leave_out: Unit yang bernilai nol atau negatif tidak disertakan dalam model.
    shift:
      estimated: Sebelum dilogaritmakan, setiap nilai ditambah suatu besaran yang dipilih dari data.
    box_cox:
      estimated: Pangkat Box–Cox yang dipilih dari data menggantikan logaritma.
    predictor:
      plain: Hasil ditransformasi balik tanpa koreksi, sehingga berbias.
      paper: Prediksi mengikuti Tanur dan Kurnia, yang memakai rata-rata kovariat untuk setiap $area.
    series:
      smoothed: Setiap estimasi memakai data semua periode.
      filtered: Setiap estimasi memakai data hingga periodenya sendiri.
    unsampled:
      synthetic: $Areas tanpa sampel, atau tanpa ragam sampling, hanya mendapat prediksi regresi.
    bias_term:
      false: Kuadrat tengah galat analitik tidak dikoreksi terhadap biasnya.
  number:
    rho: Autokorelasi ditetapkan sebesar $value.
    spatial_rho: Autokorelasi spasial ditetapkan sebesar $value.
    shift: Setiap nilai ditambah $value sebelum dilogaritmakan.
    box_cox: Pangkat Box–Cox sebesar $value menggantikan logaritma.
  selected: Kovariat dipilih dari $count calon, berdasarkan data yang sama.
  covariates: Data penyertanya adalah $names.
  many_covariates: Model memanfaatkan $count kovariat, yang tercantum dalam laporan mutu.
  no_covariates: Model tidak memakai kovariat.
  period_effects: Pengaruh setiap periode menampung hal yang menggerakkan semua $areas sekaligus.
  wave_effects: Model memperhitungkan perbedaan jawaban antara wawancara pertama dan berikutnya.
  smoothed_variances: Ragam sampling dimuluskan.
  sampling_covariance: Model memperhitungkan tumpang tindih sampel antarperiode.
  by_province: Setiap $province dimodelkan tersendiri.
  by_size: Model memungkinkan $areas kecil lebih beragam daripada yang besar.
  clusters: Galat sampling memperhitungkan banyaknya klaster sampel di setiap $area dan lamanya klaster itu dipakai.
  by_period: Setiap periode dimodelkan tersendiri.
  estimation:
    reml: Ragam diestimasi dengan kemungkinan maksimum terbatas (REML).
    ml: Ragam diestimasi dengan kemungkinan maksimum (ML).
    moments: Ragam diestimasi dengan metode momen.
  other_estimation: Ragam diestimasi dengan metode "$name".
  benchmark:
    ratio: >-
      Pada setiap $province dan periode, estimasi dikalikan dengan satu faktor sehingga rata-rata
      tertimbangnya sama dengan $target.
    difference: >-
      Pada setiap $province dan periode, estimasi digeser sama besar sehingga rata-rata
      tertimbangnya sama dengan $target.
    optimal: >-
      Pada setiap $province dan periode, estimasi disesuaikan, paling banyak pada yang paling tidak
      pasti, sehingga rata-rata tertimbangnya sama dengan $target.
    none: Estimasi tidak diselaraskan, sehingga gabungannya dapat berbeda dari angka $province.
  target:
    survey: angka survei untuk $province tersebut
    official: angka resmi untuk $province tersebut
    none: angka $province tersebut
  denominators:
    weights: Penimbangnya adalah populasi menurut survei.
    table: Penimbangnya adalah populasi dari tabel tersendiri.
    none: Populasi tidak tersedia.
    smoothed: Penimbangnya adalah populasi menurut survei, yang dihaluskan antarwaktu.
    populations: Penimbangnya adalah proyeksi penduduk, yang dianggap tanpa galat.
    counts: Penimbangnya adalah jumlah orang yang diterbitkan untuk indikator lain.
  counts: Jumlah orang dibulatkan sedemikian rupa sehingga totalnya tepat.
  outside: Sebagian angka tidak ikut diselaraskan; estimates.csv menandainya.
  official_gap: Bila angka resmi tidak ada, dipakai angka survei.
  mse:
    analytic: Kuadrat tengah galat model dihitung dengan hampiran analitik.
    bootstrap: Kuadrat tengah galat model dihitung dengan bootstrap parametrik sebanyak $count ulangan.
    jackknife: Kuadrat tengah galat model dihitung dengan jackknife.
  other_mse: Kuadrat tengah galat model dihitung dengan metode "$name".
  adjustment_error: Galat baku juga mencakup galat angka yang menjadi acuan penyelarasan.
  skewed_interval: Selang dibentuk pada skala $scale, sehingga tidak simetris.
  change_error: Galat suatu perubahan memperhitungkan korelasi galat kedua periodenya.
  separate_change_error: Model tidak mengaitkan periode, sehingga perubahan kurang teliti dibanding levelnya.
  loose:
    province_year: >-
      Pada setiap $province, rata-rata tertimbang estimasi selama setiap tahun kalender, dan selama
      dua belas bulan terakhir, sama dengan rata-rata $target. Penyelarasannya berubah secara halus
      antarperiode.
    total_period: Pada setiap periode, rata-rata tertimbang seluruh estimasi sama dengan $total.
    total_year: >-
      Selama setiap tahun kalender, dan selama dua belas bulan terakhir, rata-rata tertimbang
      seluruh estimasi sama dengan rata-rata $total. Penyelarasannya berubah secara halus
      antarperiode.
    ratio: Untuk itu estimasi dikalikan dengan suatu faktor.
    difference: Untuk itu estimasi digeser.
    optimal: Yang paling besar dan paling tidak pasti paling banyak bergeser.
    provinces: >-
      Angka setiap $province adalah rata-rata $areas di dalamnya, dan dapat berbeda dari estimasi
      langsung.
    kept: Angka yang dipertahankan seperti terbitan pertama hanya mendekati rata-rata tahunan itu.
  total_target:
    survey: angka keseluruhan menurut survei
    official: angka keseluruhan resmi
    none: angka keseluruhan
  total: Jumlah adalah estimasi rata-rata dikalikan populasi itu, dan mencakup galat keduanya.

seasonal:
  name: Disesuaikan secara musiman
  column: Disesuaikan
  base: $period (disesuaikan secara musiman)
  unit: disesuaikan
  finding: '[[Setelah penyesuaian musiman]], $noun tercatat [[$value]], dengan selang 95% $interval.'
  note: Kolom bertanda disesuaikan telah disesuaikan secara musiman; kolom lainnya tidak.
  reading: Angka atau perubahan yang bertanda disesuaikan secara musiman tidak memuat gerakan yang lazim
    pada waktu itu dalam setahun. Angka lainnya tidak disesuaikan, sehingga perubahan tahunannya lebih
    aman dipakai.
  heading: Penyesuaian musiman
  method: Model deret waktu struktural menentukan pola musiman keseluruhan. Pola setiap $province ditarik
    ke arahnya, dan pola setiap $area ke arah pola $province induknya. Angka yang disesuaikan berjumlah
    seperti angka aslinya, dan galatnya mencakup galat pola itu. Semuanya ada di seasonal.csv.
  shocks: Gerakan tidak lazim pada $periods tidak dimasukkan ke dalam pola, dan tetap ada dalam angka
    yang disesuaikan.
  test: Nilai p untuk tidak adanya pola musiman pada keseluruhan adalah $value.
  revision: Sejak rilis terakhir, estimasi baru total yang disesuaikan berbeda rata-rata $mean.

groups:
  heading: Perbedaan antarkelompok
  usual: Perempuan, laki-laki, dan kaum muda
  clear: '$title: [[$size lebih tinggi pada $high]] daripada $low.'
  unclear: '$title: [[tidak ada selisih yang jelas]] antara $high dan $low.'
  everywhere: Selisih itu jelas di setiap $area.
  same_way: Selisih itu jelas di $count dari $total $areas.
  other_way: Di $count $areas selisihnya jelas berlawanan arah.
  either_way: Selisih yang jelas ada di $count dari $total $areas.
  table: Estimasi menurut kelompok
  group: Kelompok
  everyone: Semua kelompok
  elsewhere: Selisih disebut jelas hanya jika selang 95%-nya tidak memuat nol. Buku kerja dan groups.csv
    memuat setiap kelompok di setiap $area.
  other_note: Lainnya adalah mereka yang tidak masuk kelompok mana pun, atau yang kelompoknya tidak
    diketahui.
  figure: Selisih di setiap $area
  figure_about: $period. Setiap titik adalah satu $area, dengan selang 95%, diurutkan menurut selisihnya.
  less: $group dikurangi $base
  range: '$title, $gap: dari $low sampai $high.'
  clear_gap: Selisih jelas
  no_clear_gap: Tidak ada selisih yang jelas
  method_heading: Kelompok
  method: Satu model lagi mencakup semua kelompok, yang saling meminjam kekuatan di setiap $area.
    Estimasinya digeser sampai jumlah kelompok sama dengan angka $area.
  benchmarked: Setiap kelompok juga diselaraskan seperti keseluruhannya.
  remainder: 'Angka ini tidak memiliki model sendiri: yang dihitung adalah mereka dalam penyebut
    “$of” yang tidak dihitung oleh tingkat itu.'
  remainder_within: Penyebutnya sama dengan penyebut “$within”, dan galatnya mencakup galat kedua
    tingkat itu.
  within: Tingkat itu adalah “$within”.
  variances: Varians model kelompok dan autokorelasinya

group:
  men: laki-laki
  women: perempuan
  young: kaum muda
  older: penduduk yang lebih tua
  other: lainnya

workbook:
  notes: Catatan
  notice: Perhatian
  office: Penerbit
  key: Kunci
  definition: Definisi
  unit: Satuan
  sheets: Lembar
  flags: Tanda
  columns: Kolom
  empty:
    head: Sel kosong
    text: Sel kosong berarti angka tidak ada atau tidak ditampilkan, bukan nol.

# The web page

web:
  skip: Langsung ke isi
  views: Bagian rilis ini
  view:
    points: Ringkasan
    map: Peta
    area: Wilayah
    compare: Bandingkan
    tables: Tabel
    reading: Tentang
  without_script: >-
    Peta, pencarian, dan deret waktu memerlukan JavaScript dan peramban yang mutakhir. Ringkasan
    dan tabel terbaru tersedia lengkap di sini.
  stray_link: >-
    Tautan ini menyebut tempat, periode, kelompok, atau indikator yang tidak ada dalam rilis ini.
    Periksa judul di bawah untuk melihat apa yang ditampilkan sebagai gantinya.
  years: {title: Rata-rata tahunan, year: Tahun, change: Dibanding tahun sebelumnya}
  choose:
    indicator: Indikator
    group: Kelompok
    period: Periode
    level: Tampilkan
    areas: $Areas
    provinces: $Provinces
    all: Semua
  search:
    label: Cari $area Anda
    hint: Nama atau kode
    nothing: Tidak ada tempat dengan nama atau kode itu.
    found: "Tempat yang ditemukan: $count."
  link:
    copy: Salin tautan
    copied: Tautan tersalin
    by_hand: Salin dari bilah alamat
  download:
    table: Unduh tabel ini (CSV)
    periods: Unduh semua periode (CSV)
    series: Unduh deret ini (CSV)
  points:
    map: Jelajahi peta
    tables: Lihat setiap $area
  map:
    hint: Pilih $area pada peta atau daftar untuk melihat angkanya.
    alternative: Peta. Daftar sesudahnya memuat setiap angka.
    classes: Kelas ditetapkan untuk tiap periode, jadi baca kembali legenda bila periode diganti.
    bars: Batang menunjukkan selang 95%. Bila banyak bertumpang tindih, urutannya tidak banyak berarti.
    absent: "$Areas yang tidak memiliki lokasi dan tidak digambar: $count."
  area:
    open: Lihat perkembangannya
    table: Setiap periode
  compare:
    title: Apakah dua $areas benar-benar berbeda?
    hint: Pilih dua $areas yang berlainan di atas.
    first: $Area pertama
    second: $Area kedua
    pair: $name dan $other
    clear: Secara nyata lebih tinggi di $name daripada di $other
    unclear: Tidak ada perbedaan nyata
    untested: Selisihnya tidak dapat diuji karena batas galat tidak diketahui
    absent: Tidak dapat dibandingkan karena ada angka yang tidak ditampilkan atau tidak tersedia
    gap: Estimasi $name berada $size di atas estimasi $other.
    clear_interval: Selang 95% selisih ini, $interval, tidak mencakup nol.
    unclear_interval: >-
      Selang 95% selisih ini, $interval, mencakup nol. Survei belum dapat memastikan mana yang
      lebih tinggi; ini tidak berarti keduanya sama.
    difference: Selisih
    is_clear: Nyata?
    answer: {clear: Ya, unclear: Tidak}
    method: >-
      Uji ini menganggap galat kedua angka saling bebas, dan dimaksudkan untuk dua $areas yang
      dipilih sebelumnya. Di antara banyak pasangan, atau antara yang tertinggi dan terendah,
      sebagian akan tampak berbeda secara kebetulan.
  making:
    title: Cara angka ini dihasilkan
    hint: Pilih sebuah estimasi untuk melihat cara menghasilkannya.
    count_interval: Selang 95%-nya $interval.
    of_group: >-
      Satu model mencakup semua kelompok. Estimasinya lalu disesuaikan hingga jumlah kelompok sama
      dengan angka $area.
    close: Tutup
    withheld: Angka ini tidak ditampilkan, begitu pula cara menghasilkannya.
    absent: Tidak ada angka untuk tempat dan periode ini.
    error: "Galat baku: $se, atau $rse% dari estimasi."
    count: "Dalam jumlah: $count dari $denominator."
    kept: Angka ini dimuat kembali dari rilis $period, yang menjelaskan cara awal menghasilkannya.
    sample: Sampel
    no_sample: Tidak ada sampel pada periode ini, sehingga angka sepenuhnya berasal dari model.
    records: "Rekaman individu yang dibaca: $read. Dikeluarkan saat pembersihan: $dropped."
    respondents: "Responden yang mendasari angka ini: $count."
    direct: Estimasi langsung
    direct_is: Sampel saja menghasilkan $value, dengan galat baku $se.
    direct_withheld: Hasil dari sampel saja tidak diterbitkan.
    model: Model
    model_is: Model, yang memanfaatkan seluruh data, menghasilkan $value, dengan galat baku $se.
    parts: Dari model ke angka yang diterbitkan
    undivided: Rincian model tidak ditampilkan karena dapat mengungkap angka yang dirahasiakan.
    source: Asal angka
    changes: Perubahan
    audit: >-
      Auditor dapat menelusuri angka hingga berkas mentah dari folder rilis ini, dengan sidik rilis
      $fingerprint.
  part:
    regression: Prediksi dari data pendukung dan periode
    area_effect: Pengaruh jangka panjang $area ini
    time_effect: Pengaruhnya pada periode ini
    other_terms: Suku lain dalam model
    model: Estimasi model
    whole: Estimasi baru rilis ini
    benchmarking: Penyesuaian agar angka konsisten
    rounding: Pembulatan
    kept: Dipertahankan seperti terbitan sebelumnya
  source:
    derived: Angka ini tidak memiliki model sendiri dan dihitung dari tingkat lain.
    survey: Angka ini adalah estimasi langsung dari survei, tanpa model.
    official: Angka ini diambil dari tabel angka resmi.
    model: Angka ini disusun dari estimasi model untuk $areas.
    total: Angka ini disusun dari angka $provinces.

# The quality report

report_section:
  summary: Uji mutu dan peringatan
  warnings: Peringatan
  model: Model
  selection: Pemilihan kovariat
  agreement: Kesesuaian dengan survei
  precision: Ketelitian
  residuals: Sisaan dan pengaruh acak
  adjustment: Penyelarasan
  waves: Bias kelompok rotasi
  revisions: Revisi
  cleaning: Rekaman yang dibaca dan dikeluarkan
  rotation: Rotasi

verdict:
  pass: {other: Seluruh $count uji mutu lolos}
  warn: {other: Tidak ada uji yang gagal; $count perlu diperhatikan}
  fail: {other: "$count uji mutu gagal, sehingga rilis ini berstatus draf"}
  none: Tidak ada uji mutu yang diaktifkan
tally: {pass: Lolos, warn: Perlu perhatian, fail: Gagal}
status: {pass: Lolos, warn: Perhatian, fail: Gagal}
sign_off: {name: Diperiksa oleh, date: Tanggal, signature: Tanda tangan}

gate:
  contradictions: Angka yang bertentangan dengan indikator lain (%)
  adding_up: Selisih relatif terbesar antara $province dan $areas
  goodness_of_fit: Statistik kesesuaian per derajat bebas
  interval_overlap: Selang langsung dan model yang bertumpang tindih (%)
  calibration: Rata-rata selisih dengan $province sebelum penyelarasan (%)
  bias_slope: Jarak kemiringan regresi bias dari 1
  precision: Median rasio galat baku terbitan terhadap langsung
  zero_errors: Angka dengan galat baku nol (%)
  unreliable_share: $Areas dengan angka tidak andal (%)
  unsampled_share: $Areas tanpa sampel (%)
  parameters_at_bound: Parameter yang berada pada batas
  residual_autocorrelation: Indeks Moran sisaan
  revision_size: Rata-rata revisi mutlak, dalam galat baku
  input_departures: Penyimpangan tajam pada masukan suatu periode
  rotation_overlap: Selisih tumpang tindih sampel dengan skemanya (poin)

report:
  purpose: >-
    Setiap uji membandingkan satu ukuran mutu dengan batas yang ditetapkan sebelumnya. Peringatan
    perlu dipertimbangkan; kegagalan menghentikan publikasi.
  input: Data masukan
  fail: "[[Gagal.]] $reason"
  warn: "[[Perhatian.]] $reason"
  above: "$what: $value, di atas batas $limit."
  below: "$what: $value, di bawah batas $limit."
  by_chance: Melewati batas, tetapi masih dapat dijelaskan oleh galat sampling.
  no_warnings: Tidak ada tahap yang memberi peringatan.
  more_warnings: quality.json memuat $count peringatan lainnya.
  english: "Catatan teknis (bahasa Inggris): $text"
  optimiser: >-
    $model. Amatan: $observations; log-kemungkinan: $loglik; iterasi: $iterations; titik awal:
    $starts.
  scale_note: Ragam dinyatakan pada skala yang dipakai model.
  at_bound: Berada pada batas rentangnya.
  period_effects:
    other: Sebanyak $count pengaruh periode tidak ditampilkan; lihat quality.json.
  agreement: >-
    Estimasi langsung beragam besar tetapi tidak berbias, sehingga seharusnya tersebar merata di
    sekitar estimasi model. Keempat diagnostik berasal dari Brown, Chambers, Heady, dan Heasman
    (2001); nilai-p yang kecil menandakan model kurang sesuai. Karena model memakai data yang sama,
    hasilnya merupakan petunjuk, bukan uji eksak: kemiringan di atas 1 adalah wajar, sebab galat
    estimasi langsung ikut terbawa ke estimasi model.
  shrinkage: Sebaran estimasi model di antara $areas adalah $percent% dari sebaran estimasi langsung.
  precision: >-
    Median galat baku terbitan adalah $ratio% dari galat baku langsung, dan lebih kecil darinya pada
    $share% angka.
  flags: "Tanda pada periode terakhir: $counts."
  flag_count: $count $flag
  withheld: >-
    Pada seluruh periode, $count angka dan $direct estimasi langsung tidak ditampilkan.
  residuals: >-
    Sebanyak $count sisaan terbakukan memiliki rata-rata $mean, simpangan baku $sd, kemencengan
    $skewness, dan kurtosis lebih $excess_kurtosis. Pada galat normal, nilainya mendekati 0, 1, 0,
    dan 0.
  adjustment: Penyelarasan menggeser angka rata-rata $mean, dan paling besar $largest.
  waves: >-
    Gelombang adalah rumah tangga pada wawancara pertama, kedua, dan seterusnya. Masing-masing
    dibandingkan dengan gabungan semua gelombang; indeks 100 berarti tidak berbeda.
  biased_waves:
    other: Gelombang $waves berbeda melebihi yang dapat dijelaskan galat sampling.
  no_biased_waves: Tidak ada gelombang yang berbeda melebihi galat sampling.
  cleaning: "Rekaman individu yang dibaca: $read. Dipakai: $kept. Dikeluarkan saat pembersihan: $dropped."
  rotation: Skema rotasinya $scheme. Panel ditentukan dari $source.
  no_rotation: Sampel dianggap saling bebas. Unit ditentukan dari $source.

report_table:
  gates: Uji mutu
  parameters: Parameter
  coefficients: Koefisien
  coefficient_ranges: Koefisien pada seluruh pemodelan
  selection: Setiap langkah pemilihan
  brown: Diagnostik Brown
  rse: Galat baku relatif (%), semua periode
  moran: Autokorelasi spasial pada periode terakhir
  waves: Selisih dengan semua gelombang
  revisions: Revisi menurut periode
  largest_revisions: Revisi terbesar
  cleaning: Rekaman individu menurut periode
  left_out: Individu yang tidak dipakai suatu indikator, semua periode
  overlap: Rumah tangga yang tercacah kembali (%)
  costs: Biaya setiap pengaturan penyelarasan

head:
  gate: Uji
  period: Periode
  value: Nilai
  warns: Perhatian
  fails: Gagal
  result: Hasil
  all: Semua periode
  latest: Periode terakhir
  parameter: Parameter
  key: Nama
  term: Suku
  estimate: Estimasi
  se: Galat baku
  z: z
  fit: Pemodelan
  observations: Amatan
  covariate: Kovariat
  p_value: Nilai-p
  criterion: Kriteria
  diagnostic: Diagnostik
  figure: Angka
  direct: Langsung
  model: Model
  published: Terbitan
  residuals: Sisaan
  minimum: Minimum
  lower_quartile: Kuartil bawah
  median: Median
  upper_quartile: Kuartil atas
  maximum: Maksimum
  moran: Indeks Moran
  p_analytic: Nilai-p, analitik
  p_permutation: Nilai-p, permutasi
  wave: Gelombang
  respondents: Responden
  difference: Selisih
  index: Indeks
  figures: Banyak angka
  mean: Rata-rata
  mean_absolute: Rata-rata mutlak
  largest: Mutlak terbesar
  area: $Area
  previous: Terbitan lalu
  revised: Kini
  revision: Revisi
  reason: Alasan
  persons: Orang
  read: Dibaca
  dropped: Dikeluarkan
  kept: Dipakai
  lag: Selang periode
  expected: Menurut skema
  found: Ditemukan
  benchmark_setting: Pengaturan
  cost_all: Semua periode
  cost_newest: Periode terbaru

flag:
  reliable: andal
  caution: hati-hati
  unreliable: tidak andal
  no_sample: tanpa sampel
  suppressed: tidak ditampilkan

parameter:
  sigma2_v: Ragam pengaruh $area
  sigma2_innovation: Ragam guncangan baru setiap periode
  rho: Autokorelasi antarperiode
  sigma2_e: Ragam galat unit
  sigma2_panel: Ragam pengaruh panel
  sigma2_psu: Ragam pengaruh PSU
  size_power: Pangkat ukuran yang memperkecil pergerakan suatu wilayah
  shift: Besaran yang ditambahkan sebelum dilogaritmakan
  box_cox: Pangkat Box–Cox
  spatial_rho: Autokorelasi spasial

term:
  Intercept: Intersep

brown:
  bias_regression:
    intercept: Intersep
    name: Regresi bias, estimasi langsung atas model
    slope: Kemiringan
    slope_se: Galat baku kemiringan
    p_value: Nilai-p untuk intersep 0 dan kemiringan 1
  goodness_of_fit:
    statistic: Statistik Wald
    name: Kesesuaian model
    degrees_of_freedom: Derajat bebas
    p_value: Nilai-p
  interval_overlap:
    share: Pasangan yang bertumpang tindih (%), dengan harapan 95
    name: Tumpang tindih selang
    p_value: Nilai-p
  calibration:
    mean_gap: Rata-rata selisih (%)
    name: Kalibrasi terhadap $province, sebelum penyelarasan
    mean_absolute_gap: Rata-rata selisih mutlak (%)
    p_value: Nilai-p

plot:
  equal: Sama
  regression: Regresi
  by_n: dari sampel terkecil
  by_direct_se: dari galat terbesar
  bias: {title: Langsung terhadap model, about: Satu titik untuk satu $area dan periode., x: Model, y: Langsung}
  shrinkage: {title: Penyusutan, about: "$period, $by.", x: Urutan $area, y: Estimasi}
  rse:
    title: RSE langsung dan terbitan
    about: Di bawah garis, ketelitian meningkat. Dipotong pada 100.
    x: RSE estimasi langsung (%)
    y: RSE angka terbitan (%)
  rse_by_size: {title: RSE setiap $area, about: "$period, $by. Dipotong pada 100.", x: Urutan $area, y: RSE (%)}
  residuals:
    title: Plot normal sisaan
    about: Galat normal terletak di sepanjang garis.
    x: Skor normal
    y: Sisaan terbakukan
  residual_bands:
    title: Sisaan menurut nilai dugaan
    about: Rata-rata dan simpangan baku setiap kelompok.
    x: Nilai dugaan
    y: Sisaan terbakukan
  area_effects:
    title: Plot normal pengaruh $area
    about: Pengaruh normal terletak di sepanjang garis.
    x: Skor normal
    y: Prediksi pengaruh
  time_effects:
    title: Plot normal pengaruh waktu
    about: Pengaruh setiap $area pada setiap periode.
    x: Skor normal
    y: Prediksi pengaruh
  adjustment:
    title: Besarnya penyelarasan
    about: Semua $areas dan periode.
    x: Angka terbitan dikurangi estimasi model
    y: Banyak angka
  benchmarked:
    title: Sebelum dan sesudah penyelarasan
    about: Pada garis, angka tidak berubah.
    x: Model
    y: Terbitan

selection:
  text: >-
    Sebanyak $count calon kovariat disaring menurut korelasi dan inflasi ragam, lalu dieliminasi
    menurut $criterion, dengan kriteria awal $start. Hasilnya adalah $chosen.
  criterion: {aic: AIC, bic: BIC, p_value: nilai-p}
  none: tanpa kovariat
  forced: Konfigurasi mewajibkan $names.
  pinned: Konfigurasi mengunci model pada $names, apa pun hasil pemilihan.
  approximate: Model tidak memiliki fungsi kemungkinan yang sebanding, sehingga kriteria berasal dari statistik Wald.
  stage:
    correlation: Korelasi (r)
    inflation: Inflasi ragam (VIF)
    elimination: Eliminasi mundur (|z|)
  dropped: Dikeluarkan
  kept: Dipertahankan

revisions:
  first: Belum ada rilis terdahulu yang diterbitkan, sehingga tidak ada revisi.
  nothing_shared: Rilis terakhir, $period versi $version, tidak memuat angka yang sama dengan rilis ini.
  text: >-
    Dibanding rilis terakhir, $period versi $version, estimasi baru untuk $count angka berbeda
    rata-rata $mean, dan paling besar $largest.
  errors: >-
    Rata-rata revisi setara $errors galat baku terbitan, dan $share% revisi melebihi 1,96 galat baku.
  revise: Rilis ini menerbitkan angka hasil revisi.
  keep: Rilis ini mempertahankan angka yang telah diterbitkan.

reason:
  not_kept: di luar cakupan
  keep_unknown: cakupan tidak diketahui
  zero_weight: penimbang nol
  split_area: $area mekar
  unmatched: tanpa pasangan di berkas gabungan
  outside_among: di luar penyebut
  among_unknown: tidak diketahui termasuk penyebut
  weight_zero: penimbang nol
  missing: nilai hilang

panel_source:
  panel: variabel panel dalam berkas
  wave: variabel gelombang dalam berkas dan skemanya
  first_appearance: periode kemunculan pertama setiap rumah tangga
  rotation_group: kelompok rotasi dalam berkas
  random_groups: kelompok acak dalam setiap $area dan periode

# The English of `file` and `field` is that of the CSV files; `panelsae phrases` prints it.

file:
  group_gaps: Selisih antarkelompok pada setiap rincian, pada semua tingkat.
  groups: Seperti estimates.csv, untuk setiap kelompok.
  province_groups: Seperti provinces.csv, untuk setiap kelompok.
  total_groups: Seperti totals.csv, untuk setiap kelompok.
  group_changes: Seperti changes.csv, untuk setiap kelompok.
  province_group_changes: Seperti province_changes.csv, untuk setiap kelompok.
  total_group_changes: Seperti total_changes.csv, untuk setiap kelompok.
  group_revisions: Seperti revisions.csv, untuk setiap kelompok.
  group_annual: Seperti annual.csv, untuk setiap kelompok.
  province_group_annual: Seperti province_annual.csv, untuk setiap kelompok.
  total_group_annual: Seperti total_annual.csv, untuk setiap kelompok.
  seasonal: Angka yang disesuaikan secara musiman, pada semua tingkat.
  seasonal_changes: Perubahan angka yang disesuaikan secara musiman.
  estimates: Setiap $area dan periode.
  provinces: Setiap $province dan periode.
  totals: Gabungan semua $provinces.
  changes: Perubahan setiap $area terhadap periode sebelumnya dan setahun sebelumnya.
  province_changes: Perubahan setiap $province terhadap periode sebelumnya dan setahun sebelumnya.
  total_changes: Perubahan gabungan semua $provinces.
  revisions: Angka $areas dibanding rilis terakhir yang diterbitkan.
  annual: Rata-rata tahunan setiap $area, dengan perubahannya dari tahun sebelumnya.
  province_annual: Rata-rata tahunan setiap $province, dengan perubahannya dari tahun sebelumnya.
  total_annual: >-
    Rata-rata tahunan gabungan semua $provinces, dengan perubahannya dari tahun sebelumnya.
  region_annual: Rata-rata tahunan setiap kawasan, dengan perubahannya dari tahun sebelumnya.
  regions: Setiap kawasan pada tingkat geografi tambahan, dan setiap periode.
  region_changes: Perubahan setiap kawasan dari periode sebelumnya dan dari tahun sebelumnya.

field:
  breakdown: Rincian, atau persilangan seperti sex+age.
  group: Kelompok, seperti women+young; other untuk yang tidak masuk kelompok mana pun.
  base_group: Kelompok yang menjadi dasar selisih.
  gap: Angka kelompok dikurangi angka kelompok dasar.
  level: Jenis wilayah, misalnya area, province, atau total.
  code: Kode wilayah.
  unadjusted: Angka sebelum penyesuaian musiman.
  indicator: Kunci indikator.
  area: Kode $area.
  name: Nama $area.
  province: Kode $province.
  province_name: Nama $province.
  period: Periode, misalnya 2021Q1, 2021H1, atau 2021.
  n: Banyaknya responden dalam penyebut indikator.
  denominator: Populasi yang dirujuk angka.
  direct: Estimasi langsung dari survei; tidak ditampilkan bila dapat mengungkap suatu rumah tangga.
  direct_se: Galat baku estimasi langsung.
  model: Estimasi model, sebelum penyelarasan.
  model_se: Akar kuadrat tengah galat estimasi model.
  estimate: Angka yang diterbitkan. Tingkat dinyatakan dalam persen.
  se: Galat baku angka yang diterbitkan.
  lower: Batas bawah selang 95%.
  upper: Batas atas selang 95%.
  rse: Galat baku sebagai persentase dari angka.
  flag: Salah satu dari reliable, caution, unreliable, no_sample, suppressed.
  count: Untuk tingkat, banyaknya orang yang diwakilinya.
  benchmarked: Apakah $area ikut diselaraskan dengan $province.
  source: "Asal angka: survey (survei), official (resmi), model, atau none (tidak ada)."
  vintage: Periode rilis yang mengestimasi angka ini.
  series_break: Apakah angka ini yang pertama setelah deret terputus.
  lag: Banyaknya periode yang dicakup perubahan.
  base_period: Periode pembanding.
  change: Angka dikurangi angka periode pembanding.
  previous: Angka dalam rilis terakhir yang diterbitkan.
  previous_se: Galat bakunya dalam rilis tersebut.
  revised: Angka menurut estimasi kini.
  revision: Angka kini dikurangi angka terdahulu.
  applied: Apakah rilis ini menerbitkan angka hasil revisi.
  count_se: Galat baku jumlah orang.
  count_lower: Batas bawah selang 95% jumlah orang.
  count_upper: Batas atas selang 95% jumlah orang.
  year: Tahun kalender.
  change_se: Galat baku perubahan.
  change_lower: Batas bawah selang 95% perubahan.
  change_upper: Batas atas selang 95% perubahan.

warning:
  ungrouped: $count rekaman tidak masuk kelompok mana pun pada $variable. Semuanya menjadi kelompok
    other.
  no_group_figures: Survei tidak memiliki angka per kelompok yang dapat dipakai di $places, sehingga
    kelompok memakai angka model.
  groups_pooled: Kelompok-kelompok terkecil diselaraskan bersama di $places, untuk melindungi respondennya.
  official_groups_moved: Angka resmi per kelompok digeser di $places, agar jumlahnya sama dengan
    angka semua kelompok.
  contradicts_part: Di $count sel, jumlah $places melebihi jumlah ini, padahal merupakan bagiannya.
  contradicts_sum: Di $count sel, jumlah $places meleset lebih dari 1% dari jumlah ini, yang merupakan
    totalnya.
  contradicts_groups: Di $count sel, tingkat ini berada di luar tingkat kelompoknya, $places, atau
    jumlahnya meleset lebih dari 1%.
  contradicts_denominator: Di $count sel, penyebut $places berbeda lebih dari 1% dari jumlah ini,
    padahal orangnya sama.
  before_window: 'Jendela dimulai pada $places, dan tidak ada angka terbitan untuk periode sebelumnya.
    Hanya angka terbitan yang dipertahankan: untuk semua periode, hapus `window` satu kali.'
  no_seasons: Angka seluruh $areas tidak menunjukkan pola musiman yang jelas, sehingga penyesuaian dapat
    menambah lebih banyak derau daripada yang dihilangkannya.
  weight_total: Total penimbang $found, sedangkan periode di sekitarnya sekitar $expected.
  sample_size: Ukuran sampel $found, sedangkan periode di sekitarnya sekitar $expected.
  area_weight_total: >-
    Total penimbang menyimpang tajam di $areas $places; yang paling jauh $found, dibanding sekitar
    $expected.
  missing_share: Nilai $variable hilang pada $found% rekaman, dibanding biasanya sekitar $expected%.
  share: Kondisi $variable terpenuhi pada $found% rekaman, dibanding biasanya sekitar $expected%.
  level: Median $variable adalah $found, dibanding biasanya sekitar $expected.
  spread: Rasio persentil $variable adalah $found, dibanding biasanya sekitar $expected.
  no_denominators: Tidak ada penyebut, sehingga tidak ada penyelarasan dan tidak ada angka $province.
  ratio_undefined: Angka memiliki tanda positif dan negatif, sehingga diselaraskan dengan pergeseran.
  no_provincial_figure: "$Provinces berikut tidak memiliki angka acuan, sehingga estimasi model dipertahankan: $places."
  few_respondents: "$Provinces berikut memiliki kurang dari $minimum responden, sehingga estimasi model dipertahankan: $places."
  official_gap: "Tabel resmi tidak memuat $provinces berikut, sehingga dipakai angka survei: $places."
  denominator_gap: "Tabel penyebut tidak memuat $areas berikut, sehingga dipakai penimbang survei: $places."
  outside_constraint: "$Areas tanpa sampel berikut tidak ikut diselaraskan: $places."
  at_bound: "Angka $areas berikut ditahan pada 0 atau 100: $places."
  denominators_scaled: "Penyebut dikalikan $smallest hingga $largest agar sesuai dengan $provinces berikut: $places."
  no_regions: Angka ini tidak dapat dijumlahkan, sehingga tidak tersedia untuk tingkat wilayah lainnya.
  not_kept: "$Areas di $provinces berikut berubah, sehingga angka terbitannya tetap direvisi: $places."
  kept_outdated: >-
    Data $places berubah sejak diterbitkan, tetapi angka lamanya dipertahankan. Untuk mengoreksinya,
    cantumkan periode itu pada quality.revise_periods.
  nothing_to_revise: quality.revise_periods menyebut $places, yang tidak ada dalam rilis ini.
  series_break: Pemekaran memutus deret $places, sehingga perubahan yang melintasinya tidak dihitung.
  new_areas: >-
    $Areas berikut baru dan tidak memiliki rekaman terdahulu: $places. Bila merupakan hasil pemekaran,
    nyatakan pada areas.concordance; tanpa itu, perubahan pada induknya membandingkan wilayah yang berbeda.
  coefficients_withheld: >-
    Koefisien $count model tidak ditampilkan dan statistik lainnya dibulatkan, karena dapat mengungkap
    estimasi langsung yang dirahasiakan.
  pooled_rounds: >-
    Penimbang beberapa putaran survei dijumlahkan dalam satu periode. Jika penimbang tiap putaran
    mewakili seluruh populasi, jumlah orang menjadi terlalu besar. Tetapkan pooled_weights sebagai
    average atau sum.
  uneven_rounds: >-
    Total $variable sangat berbeda antarputaran dalam periode ini. Karena putaran dirata-ratakan,
    jumlah orang mungkin keliru.
  missing_rounds: Sebagian putaran periode ini tidak tersedia, sehingga angkanya tidak mencakup seluruh periode.
  unused_variable: Variabel $variable tidak dipakai, sehingga tidak berpengaruh.
  replicate_scale: Penimbang replikasi tidak bervariasi sesuai metode dan skalanya, sehingga galat
    baku mungkin terlalu besar atau terlalu kecil.
  incomplete_join: Sebagian orang tidak memiliki pasangan di berkas gabungan, atau sebagian kuncinya
    berulang.
  outside_design: >-
    Sebagian rekaman yang dikeluarkan tidak memiliki wilayah, strata, atau klaster yang terbaca,
    sehingga tidak ikut dalam galat baku.
  few_households: "Angka $provinces berikut bertumpu pada terlalu sedikit rumah tangga, sehingga estimasi model dipertahankan: $places."
  far_from_target: >-
    Angka $provinces berikut berjarak lebih dari tiga galat baku dari angkanya sendiri: $places.
    Model mungkin melewatkan perubahan di sana, yang akan terikuti bila penyelarasan dilakukan pada
    masing-masing di setiap periode.
  no_model_error: "Model tidak memberikan galat untuk $areas berikut, sehingga dipakai ragam sampel yang dihaluskan: $places."
  no_official_error: "Galat baku resmi $provinces berikut adalah 0, sehingga galatnya diambil dari model: $places."
  small_weights: Menurut penimbangnya, sampel lebih besar daripada populasi di $places.
  abrupt_end: Sebuah berkas periode ini berakhir tanpa akhir baris dan mungkin terpotong.
  skipped_period: Periode sebelumnya tidak memiliki berkas, sehingga angkanya dan perubahan terhadapnya tidak tersedia.
  never_true: Kondisi $variable tidak terpenuhi pada rekaman mana pun.
  household_keys: Rumah tangga tidak dapat dicocokkan dengan periode sebelumnya. Tetapkan psu_within sebagai stratum pada setiap layout.
  denominators_swing: >-
    Jumlah orang melonjak mengikuti jumlah penimbang. Berikan benchmark.populations, atau aktifkan
    benchmark.smooth_denominators. Jumlah penimbang berubah lebih dari separuh dalam setahun di
    $areas berikut: $places.

remark:
  more: $places dan $count lainnya
  round_covariate: $name berasal dari $count unit pada $period $which, yang tidak ikut dalam pemodelan.
  round_only: yang hanya teramati saat itu
  round_half: (berselang satu)
  round_unknown: $name tidak diketahui, dan dianggap sama dengan rata-rata, di $places.
  uneven_incomes: "Sebaran pendapatan berbeda antarwilayah, sedangkan model menyamakannya. Setiap MSE memperhitungkan hal itu, tetapi estimasinya tidak: koefisien Gini suatu wilayah kurang bermakna."
  far_line: Garis kemiskinan kurang dari sepersepuluh median $name, atau lebih dari empat kalinya, pada $places. Periksa bahwa keduanya per kapita, dalam mata uang dan jangka waktu yang sama.
  unknown_incomes: $name tidak diketahui untuk lebih dari 5% penduduk pada $places. Mereka dikeluarkan, sehingga jumlahnya terlalu rendah dan angkanya dapat berbias. Gunakan penimbang yang mengimbanginya.
  income_codes: $name sering bernilai nol, negatif, atau satu nilai yang sangat tinggi pada $places. Nilai itu dihitung sebagai pendapatan. Jika itu kode tidak menjawab, jadikan nilai hilang.
  on_the_line: $name sama dengan garis kemiskinan untuk lebih dari 2% penduduk pada $places. Mereka dihitung tidak miskin, sehingga garis yang sedikit lebih tinggi memberi persentase yang jauh lebih tinggi.
  frame_size: Penduduk dalam kerangka dan penimbang survei berbeda lebih dari 1,5 kali pada $places. Periksa bahwa kerangka memuat seluruh populasi, dan bahwa keduanya menghitung orang.
  frame_differs: Kerangka dan survei berbeda dalam $name melebihi galat sampling, pada $places. Akibatnya angkanya berbias. Periksa definisinya, kode wilayah, dan tanggal kerangka.
  short_gini: Model memberi setiap $area sebaran yang sama, sehingga pada pendapatan nyata selang koefisien Gini-nya terlalu pendek. Selang tanpa kerangka lebih dapat dipercaya.
  without_poorest: Unit tanpa pendapatan dikeluarkan dari model, sehingga kemiskinan dan ketimpangan terlalu rendah. Pergeseran yang diestimasi mempertahankannya.
  growing_level: "Levelnya berubah lebih dari dua kali lipat antarperiode, seperti saat inflasi. Pada skala linear, selangnya menjadi terlalu pendek ketika levelnya tinggi. Gunakan harga konstan, atau `scale: log`."
  not_normal: Sisaan jauh dari normal, dengan kemencengan $value dan kelebihan kurtosis $found. Akibatnya kemiskinan dan ketimpangan berbias melebihi MSE. Cobalah pergeseran atau pangkat Box-Cox yang diestimasi, atau model untuk estimasi langsung.
  fallback: Model bawaan, $failed, tidak dapat diestimasi$where, sehingga dipakai $model. Alasannya tercatat
    dalam quality.json.
  fallback_place: ' di $province $code'
  fallback_rho: $model dengan rho ditetapkan $value
  fallback_without: $model, tanpa $settings
  separate_periods: Setiap periode dimodelkan sendiri, sehingga galat baku perubahan menganggap kedua
    galat saling bebas. Bila sampel bertumpang tindih, galat itu terlalu besar; model deret waktu tidak
    demikian.
  independent_errors: Sampel bertumpang tindih, tetapi model ini menganggap galatnya bebas antarwaktu,
    sehingga selangnya terlalu sempit. rao_yu dan random_walk memperhitungkan tumpang tindih itu.
  pinned: 'Kovariat telah ditetapkan. Seleksi kini akan memilih: $names.'
  none: tidak ada
  unanimous: Seluruh sampel memberikan jawaban yang sama pada $periods, sehingga selangnya paling tidak
    mencapai batas binomial eksak seluruh sampel.
  one_period: 'Satu periode tidak cukup untuk $model: dipakai fay_herriot.'
  other_model: '$cause: dipakai $model.'
  few_units: $model memerlukan beberapa unit per $area dan periode, dan hampir tidak ada yang demikian
  small_left_out: 'Sampel $which tidak ikut dalam pemodelan, agar estimasi model tidak mengungkapkannya.
    Banyaknya: $count.'
  small_kept: 'Sampel $which tetap ikut dalam pemodelan bila $areas yang tersisa terlalu sedikit, atau
    suatu kategori menjadi kosong. Estimasi model bertumpu padanya. Banyaknya: $count.'
  small_cell: $area dan periode dengan kurang dari $count rumah tangga
  no_neighbours: Tetangga tidak ditemukan, karena tidak ada batas wilayah, tabel tetangga, maupun lon
    dan lat untuk setiap $area.
  islands: '$Areas berikut tidak memiliki tetangga: $places.'
  islands_joined: 'Pulau berikut dihubungkan dengan $area terdekat: $places.'
  unconnected: $Areas yang bertetangga membentuk $count kelompok yang tidak terhubung.
  refits_left_out: $what dan tidak diikutkan.
  refits_failed: $count dari $total estimasi ulang bootstrap tidak konvergen
  at_bound: $name berada pada batasnya, $value.
  no_movement: '$name diestimasi nol: tidak ada $area yang bergerak sendiri antarwaktu.'
  zero: $name diestimasi nol.
  biased: 'Estimasi berbias: rata-ratanya berada $side sampel tertimbang. Ini terjadi bila penimbang berkaitan
    dengan hasil dan berubah dalam suatu panel. Jadikan kelompok rotasi utuh sebagai unit (`units: panel`),
    atau pakai unit_ar1.'
  below: di bawah
  above: di atas
  averaged: Estimasi dan galatnya dirata-ratakan atas semua nilai yang dimungkinkan data, sehingga tidak
    bertumpu pada batas itu.
  not_averaged: Kasusnya terlalu sedikit untuk merata-ratakan atas ragam atau memperhitungkan perubahan
    mendadak, sehingga ragam hasil estimasi dianggap diketahui.
  extreme_model: Sampel tidak dapat membedakan tingkatnya dari 0 atau $value di $places; KTG model di
    sana terlalu kecil.
  extreme: Sampel tidak dapat membedakan tingkatnya dari 0 atau $value di $places; KTG di sana terlalu
    kecil.
  not_positive_left_out: '$what, yang tidak diikutkan: estimasinya adalah rata-rata sisanya.'
  not_positive: $name bernilai nol atau negatif pada $count dari $total unit
  covariate_spread: Kovariat beragam di dalam sel, dan untuk populasi hanya rata-ratanya yang diketahui.
    Sebarannya dianggap sama dengan sampel di semua sel; kerangka unit akan menghindarkan hal itu.
  uneven_spread: Sebaran log $name berbeda antar-$area, sehingga rata-ratanya bergeser sekitar $percent
    di luar KTG. Unit yang lebih besar, seperti panel, menghindarkan hal itu.
  no_signal: Keragaman $name tidak melebihi keragaman galatnya. Koefisiennya kurang bermakna; periksa
    ragam galatnya.
  zero_without_error: sigma2_v diestimasi nol setelah galat pada $name dikeluarkan.
  no_time: Dengan satu periode, atau tanpa kolom period, model tidak memiliki pengaruh waktu.
  two_periods: Dua periode tidak cukup untuk mengidentifikasi rho, sehingga rho ditetapkan 0.
  idle_rho: Tanpa pergerakan antarwaktu, $name tidak bermakna dan ditulis 0.
  idle_rao_yu: Model Rao-Yu tidak menemukan pergerakan antarwaktu, sehingga rho ditetapkan 0.
  no_area_effect: Tanpa pengaruh $area, spatial_rho tidak bermakna dan ditulis 0.
  bias_term: Suku bias KTG terlalu besar untuk dipercaya, dan tidak diikutkan, di $places.
  independent_islands: '$Areas tanpa tetangga memiliki pengaruh yang saling bebas: $places.'
  synthetic: '$Areas tanpa estimasi langsung yang layak tidak ikut dalam pemodelan dan mendapat estimasi
    sintetis: $places.'
  single_units: Tidak ada $name dengan lebih dari satu unit, sehingga ragamnya tidak dapat dibedakan dari
    sigma2_e dan model tidak memuat pengaruh itu.
  unused_column: $model tidak memakai kolom $name dari $table.
  unused_argument: Argumen $name hanya dipakai dengan mse="bootstrap".
  unused_method: $model diestimasi dengan $method, sehingga method="$name" tidak dipakai.
  unused_maximum: Opsi maximum tidak dipakai pada skala $scale.
  known_weights: Tanpa `direct.totals`, jumlah penimbang dianggap diketahui.
  rates_outside: $count tingkat langsung berada di luar 0 hingga 100, dan ditetapkan pada batasnya.
  single_psu: 'Strata dengan satu PSU: hingga $count dalam satu periode. Ragamnya mengikuti aturan `design.single_psu:
    $rule`.'
  no_clusters: Tanpa `psu` atau `household`, ragam mengabaikan pengklasteran$also.
  no_overlap: ' dan tumpang tindih antarperiode'
  layouts_differ: Strata atau klaster berbeda antar-layout, sehingga periode dari layout yang berbeda
    dianggap saling bebas.
  calibrated_negative: Kalibrasi membuat $count penimbang menjadi negatif.
  not_sample_size: Kolom $name bukan bilangan bulat, sehingga tidak dipakai sebagai ukuran sampel.
  no_provinces: Karena tidak ada penyebut, tabel tidak memberikan angka untuk $provinces$where.
  no_provinces_where: ' yang memuat $places'
  serial_numbers: 'Nomor `household` yang sama muncul di setiap periode, seperti nomor urut yang diberikan
    ulang, sehingga tidak dipakai untuk menentukan panel. Bila rumah tangga memang bertahan, selangnya
    mungkin terlalu sempit: berikan `wave`, `panel`, atau kode yang mengikuti rumah tangga.'
  overlap: $found% rumah tangga teramati lagi pada selang $lag periode, padahal rotasi $scheme menyiratkan
    $expected%. Periksa `rotation`, dan pastikan `household` mengikuti rumah tangga yang sama dan tidak
    dipakai ulang.
  waves_without_rotation: Rekaman memiliki gelombang, tetapi tanpa `rotation` tidak menghasilkan panel.
  renumbered: >-
    $fault Kovarians antara kedua periode tidak menangkap tumpang tindih itu, sehingga galat baku
    perubahan langsungnya mungkin terlalu besar, dan selang dari model terlalu sempit. Bila hanya
    kodenya yang berubah, definisikan `stratum` dan `psu` agar sama di setiap periode.
  no_psus: >-
    Tanpa `psu`, rumah tangga dianggap sebagai klaster. Bila sampel ditarik dalam klaster yang lebih
    besar, selangnya terlalu sempit.
  new_psu_codes: >-
    Panel berlanjut dari periode ke periode, tetapi kode PSU-nya tidak, sehingga model tidak dapat
    mengikuti PSU. Bila PSU tetap dalam sampel, selang untuk wilayah terlalu sempit. Definisikan
    `stratum` dan `psu` agar sama di setiap periode.
  few_psus: >-
    Terlalu sedikit PSU dalam wilayah yang sama untuk menunjukkan seberapa besar galat PSU bertahan,
    sehingga selang untuk wilayah mungkin terlalu sempit. Modelkan lebih banyak wilayah bersama,
    atau berikan `lasting_share` dari sumber lain.
  surprising_samples: >-
    Sampel wilayah berikut pada $period jauh dari dugaan model: $places. Periksa apakah ada
    peristiwa setempat atau kesalahan dalam rekaman.
  renumbered_households: Dari rumah tangga yang ada pada $first dan $second, $percent berada di strata
    atau PSU lain pada periode kedua.
  uncoordinated_replicates: Penimbang replikasi $first dan $second tidak terkoordinasi, sehingga
    kedua periode dianggap saling bebas. Galat baku perubahan di antaranya kemungkinan terlalu
    besar.
  renumbered_psus: $first dan $second tidak memiliki PSU yang sama, padahal rotasi $scheme membuatnya
    bertumpang tindih.
  no_answers: Tidak ada orang dengan jawaban yang dapat dipakai pada $period.
  outside_among: $count rekaman dengan $variable berada di luar $among, dan tidak dihitung dalam pembilang
    maupun penyebut.
  negative_weights: $count rekaman berpenimbang negatif. Model tingkat unit menghitungnya dengan penimbang
    positif terkecil pada periodenya.

cost:
  used: >-
    Dengan penyelarasan, rata-rata kuadrat galat $areas adalah $all kali galat model sendiri, dan
    $newest kali pada periode terbaru.
  corrects: >-
    Namun penyelarasannya lebih besar daripada yang dapat dijelaskan galat sampel, sehingga juga
    mengoreksi model, dan pengaturan yang lebih longgar tidak disarankan.
  advised: >-
    Pengaturan “$setting” akan menjadikannya $all dan $newest. Pengaturan itu lebih baik, kecuali
    setiap $province harus menampilkan angka langsung atau resminya sendiri pada setiap periode.
  no_better: Tidak ada tingkat atau rentang lain yang jelas lebih teliti.
  note: Rata-rata kuadrat galat dibagi dengan galat model saja, bila modelnya benar.
