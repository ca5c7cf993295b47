using Kermack.Algebra.Expressions;
using Kermack.Analysis.Sweeps;
using Kermack.Language;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Kermack.Simulation.Jumps;

namespace Kermack.Bench;

/// <summary>The workloads of peers/README.md, through the same calls as the commands make.</summary>
internal sealed class Workloads(string folder, int threads, int scale, SolverOptions options)
{
    /// <summary>The steps of the last single solution.</summary>
    public long Work { get; private set; }

    /// <summary>Reads and compiles a workload's model, and gives what solves it.</summary>
    public Func<double[]> Prepare(string name)
    {
        var model = ModelReader.Read(File.ReadAllText(Path.Combine(folder, name + ".km")), name, out _);
        return name switch
        {
            "sweep" => Swept(model, "final(R)", 200, Grid("i0", 1e-5, 1e-2, 100 * scale), Grid("beta", 0.15, 1, 1000)),
            "surface" => Swept(model, "equilibrium(u)", null, Grid("a", 1, 10, 900 * scale), Grid("b", 0.01, 10, 900)),
            "seasonal" => Sampled(model, "I", spacing: 0.02, rows: 5001),
            "stiff" => Sampled(model, "prevalence", spacing: 10, rows: 366),
            "ssa" => Jumped(model, "final(R)", end: 400, runs: 10_000 * scale),
            _ => throw new ArgumentException($"There is no workload called {name}.", nameof(name)),
        };
    }

    private static Variation Grid(string name, double from, double to, int count) => new(new Symbol(name), [from, to], count);

    private Func<double[]> Swept(CompartmentModel model, string report, double? end, params Variation[] grids)
    {
        var sweep = new Sweep(model, new Design(grids), [ReportReader.Read(model, report)], end, options);
        var values = new double[sweep.Design.Count];
        return () =>
        {
            int filled = 0;
            foreach (var block in sweep.Blocks(threads))
            {
                block.Values[0].CopyTo(values.AsSpan(filled, block.Count));
                filled += block.Count;
            }

            return values;
        };
    }

    private Func<double[]> Sampled(CompartmentModel model, string column, double spacing, int rows)
    {
        var system = new OdeSystem(model);
        var columns = system.Compile([new Symbol(column)]);
        return () =>
        {
            var (sampler, values) = (new Sampler(system, columns, spacing * (rows - 1), options), new double[rows]);
            for (int row = 0; row < rows; row++)
            {
                sampler.Read(spacing * row, values.AsSpan(row, 1));
            }

            Work = sampler.Run.Work;
            return values;
        };
    }

    private Func<double[]> Jumped(CompartmentModel model, string report, double end, int runs)
    {
        var system = new JumpSystem(model);
        var ensemble = new JumpEnsemble(system, system.Start().Start, new JumpOptions(Seed: 1, end), runs, threads);
        var rows = ensemble.Report(new ReportSet(system.Ode, [ReportReader.Read(model, report)]), default);
        return () => [.. rows.Select(row => row.Cells[0].Value)];
    }
}
