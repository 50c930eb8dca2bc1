# Turns the output of `perf stat -x,` into figures a byte. Its fields are the value, its unit, the
# event, the time that the counter ran, and that time as a percentage of the run.
#
# A hybrid CPU has a line for each kind of core, such as cpu_core/cycles/. perf scales each line up
# to the whole run, so the event's count is their mean, weighted by how long each ran. An
# unprivileged run adds :u to the names.
$1 ~ /^[0-9.]+$/ {
    name = $3
    sub(/^[a-z_]+\//, "", name)
    sub(/[:\/].*/, "", name)
    weighted[name] += $1 * $5
    weight[name] += $5
}

END {
    for (name in weight) {
        if (weight[name] > 0) count[name] = weighted[name] / weight[name]
    }
    printf "%.4f ns of CPU time a byte\n", count["task-clock"] * 1e6 / bytes
    if (count["cycles"] == 0) {
        print "This machine has no hardware counters, so no cycles, IPC or branch misses."
        exit
    }
    printf "%.4f cycles a byte, IPC %.2f\n", count["cycles"] / bytes,
        count["instructions"] / count["cycles"]
    if (count["branches"] > 0) {
        printf "%.2f branch misses a KiB, %.2f%% of the branches\n",
            1024 * count["branch-misses"] / bytes, 100 * count["branch-misses"] / count["branches"]
    }
}
