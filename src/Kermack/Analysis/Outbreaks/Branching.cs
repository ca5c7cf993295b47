using Kermack.Algebra.Expressions;
using Kermack.Analysis.Conservation;
using Kermack.Models;

namespace Kermack.Analysis.Outbreaks;

/// <summary>
/// The first cases as a branching process of several types (Whittle, 1955; Allen and Lahodny, 2012): the flows are linearised in
/// the infected, with the other states held at their initial values.
/// </summary>
/// <param name="ChanceOfMajor">The chance that the initial cases' lines do not all die out.</param>
/// <param name="Prevalence">The sum of the infected compartments.</param>
/// <param name="MajorFrom">The prevalence from which the process dies out less than once in a thousand times.</param>
internal sealed record Branching(double ChanceOfMajor, Expr Prevalence, int MajorFrom)
{
    private const int MostGenerations = 20_000;

    /// <summary>
    /// Null where the theory does not apply, or the process is certain to die out, or is too near that to tell.
    /// </summary>
    public static Branching? Find(ModelAnalysis analysis)
    {
        var (model, subject) = (analysis.Model, analysis.Subject);
        if (analysis.Reproduction?.Structure is not { Imports: [] } structure || subject.DependsOnTime || model.Events.Count > 0)
        {
            return null;
        }

        var infected = structure.Infected;
        double Initial(Symbol state) => Math.Round(subject.InitialValue(state).Evaluate());
        var flows = model.Flows.Where(flow => infected.Any(state => !flow.Change(state).IsZero)).ToList();
        var slopes = ConservedClass.JacobianOf([.. flows.Select(flow => model.AtCurrentValues(flow.Rate))], infected);
        List<Step>[] steps =
        [
            .. infected.Select(
                (parent, type) =>
                    flows
                        .Select(
                            (flow, j) =>
                                StepOf(
                                    flow,
                                    parent,
                                    infected,
                                    slopes[j][type].Evaluate(name => infected.Contains(name) ? 0 : Initial(name))
                                )
                        )
                        .Where(step => step.Rate != 0)
                        .ToList()
            ),
        ];
        if (
            steps.Any(own =>
                own.Count == 0 || own.Exists(step => !(step.Rate > 0 && double.IsFinite(step.Rate)) || step.Heirs.Min() < 0)
            )
            || ChancesOfDyingOut(steps) is not { } chances
            || chances.Where(chance => chance < 1 - 1e-6).ToList() is not [_, ..] fertile
        )
        {
            return null;
        }

        // A type with no descendants, such as the isolated, does not count towards taking off.
        Symbol[] counted = [.. infected.Where((_, type) => chances[type] < 1 - 1e-6)];
        double allDieOut = infected.Select((state, type) => Math.Pow(chances[type], Initial(state))).Aggregate((x, y) => x * y);
        return new Branching(
            1 - allDieOut,
            Expr.Add(counted),
            (int)Math.Max(1, Math.Ceiling(Math.Log(1e-3) / Math.Log(fertile.Max())))
        );
    }

    private static Step StepOf(Flow flow, Symbol parent, IReadOnlyList<Symbol> infected, double rate) =>
        new(rate, [.. infected.Select(state => (double)flow.Change(state) + (state == parent ? 1 : 0))]);

    /// <summary>The least fixed point of the generating functions, which iteration reaches from below.</summary>
    private static double[]? ChancesOfDyingOut(List<Step>[] steps)
    {
        var chances = new double[steps.Length];
        for (int generation = 0; generation < MostGenerations; generation++)
        {
            double[] before = chances;
            chances = Array.ConvertAll(steps, own =>
                own.Sum(step => step.Rate * before.Zip(step.Heirs, Math.Pow).Aggregate((x, y) => x * y))
                / own.Sum(step => step.Rate)
            );
            if (chances.Zip(before).All(pair => pair.First - pair.Second < 1e-13))
            {
                return chances;
            }
        }

        return null;
    }

    /// <summary>Something that befalls one case, and the cases of each type that it leaves, itself included.</summary>
    private sealed record Step(double Rate, double[] Heirs);
}
