# A window of a band matrix with d = 2 and n = 6, for docs/method.md. Run by plots/draw.
set encoding utf8
set terminal pngcairo size 760,470 font 'sans,9' fontscale 1.56
set output 'window.png'
unset border
unset tics
unset key
set size ratio -1
set xrange [-0.5:26]
set yrange [15.5:-1]
d = 2
lo = 5
n = 6
hi = lo + n - 1
set print $band
do for [j = 0:15] {
    do for [i = (j > d ? j - d : 0):(j + d < 15 ? j + d : 15)] {
        print j, i, (j >= lo && j <= hi ? 0x1f5c99 : 0xb8c2cc)
    }
}
unset print
set object rectangle from lo - 0.5, lo - d - 0.5 to hi + 0.5, hi + d + 0.5 \
    fillcolor rgb '#e8f0f7' fillstyle solid border rgb '#1f5c99' linewidth 2 back
set object rectangle from lo - 0.4, lo - 0.5 to hi + 0.4, hi + 0.5 \
    fillstyle empty border rgb '#c2571a' linewidth 2 dashtype 2 front
set label '{/:Italic n} columns' at (lo + hi) / 2.0, lo - d - 1.3 center
set label 'a window keeps all {/:Italic n} + 2{/:Italic d} rows' at hi + 2.2, lo - d textcolor rgb '#1f5c99'
set arrow from hi + 2, lo - d to hi + 0.6, lo - d nohead linecolor rgb '#1f5c99'
set label "a square section drops\nsome of their entries" at hi + 2.2, lo + 1 textcolor rgb '#c2571a'
set arrow from hi + 2, lo + 1 to hi + 0.5, lo + 1 nohead linecolor rgb '#c2571a'
set label '{/:Italic B} − {/:Italic z}' at 1.2, 10 center
plot $band using 1:2:3 with points pointtype 7 pointsize 1.5 linecolor rgb variable
