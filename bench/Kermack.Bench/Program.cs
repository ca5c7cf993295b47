using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Kermack.Bench;
using Kermack.Simulation;

// Speaks the peers' protocol, which peers/bench.h describes. The method is a number of threads, and the stride multiplies the size.
if (args is not [var models, var name, var threads, var rtol, var atol, var scale, var seconds, var path])
{
    Console.Error.WriteLine("usage: MODELS WORKLOAD THREADS RTOL ATOL SCALE SECONDS OUTFILE");
    return 2;
}

static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

var options =
    Number(rtol) > 0
        ? new SolverOptions { RelativeTolerance = Number(rtol), AbsoluteTolerance = Number(atol) }
        : SolverOptions.Default;
var workloads = new Workloads(models, (int)Number(threads), (int)Number(scale), options);
var solve = workloads.Prepare(name);

// The runtime compiles the hot code during these repeats, as the peers' compilers did beforehand.
double[] values = Repeat(Number(seconds) / 2).Values;
var (_, repeats, cpu, wall) = Repeat(Number(seconds));
File.WriteAllBytes(path, MemoryMarshal.AsBytes(values.AsSpan()));
Console.WriteLine(
    $$"""{"cpu": {{cpu / repeats}}, "wall": {{wall / repeats}}, "repeats": {{repeats}}, "work": {{workloads.Work}} }"""
);
return 0;

(double[] Values, int Repeats, double Cpu, double Wall) Repeat(double least)
{
    var (clock, start) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
    for (int done = 1; ; done++)
    {
        double[] results = solve();
        if ((Environment.CpuUsage.TotalTime - start).TotalSeconds is var spent && spent >= least)
        {
            return (results, done, spent, clock.Elapsed.TotalSeconds);
        }
    }
}
