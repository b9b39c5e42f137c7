# From rows of weights,dataset,distance to each weighting's mean distance, and how often it beat equal weights.
BEGIN { FS = "," }
NR == 1 { next }
!($1 in datasets) { order[++weightings] = $1 }
# The rows for equal weights come first.
$1 == "equal" { equal[$2] = $3 }
{
  datasets[$1]++
  total[$1] += $3
  nearer[$1] += ($3 < equal[$2])
  farther[$1] += ($3 > equal[$2])
}
END {
  print "weights,datasets,mean_distance,nearer_than_equal,farther_than_equal"
  for (row = 1; row <= weightings; row++) {
    name = order[row]
    printf "%s,%d,%.2f,%d,%d\n", name, datasets[name], total[name] / datasets[name], nearer[name], farther[name]
  }
}
