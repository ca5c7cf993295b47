using Kermack.Language;
using Kermack.Simulation;

namespace Kermack.Tests.Simulation;

/// <summary>What the solver's tests share. A model is written on one line, with semicolons.</summary>
internal static class Runs
{
    public static OdeSystem Compile(string model) => new(ModelReader.Read(model));

    public static DenseSolution Solve(string model, double end, string method = "Auto")
    {
        var system = Compile(model);
        return new DenseSolution(system, system.Start(), end, Using(method));
    }

    public static SolverOptions Using(string method) => new() { Method = Enum.Parse<SolverMethod>(method) };

    public static void AssertNear(double expected, double? actual, double relativeError = 1e-7) =>
        Assert.True(
            Math.Abs(actual!.Value - expected) <= relativeError * Math.Abs(expected),
            $"Expected {expected}, but got {actual}."
        );

    /// <summary>Solves a model by each method, and checks its first state at the end.</summary>
    public static void AssertEndsAt(double expected, string model, double end, double relativeError = 1e-7)
    {
        foreach (string method in Enum.GetNames<SolverMethod>())
        {
            var solution = Solve(model, end, method);
            Assert.True(solution.Failure is null, $"{method}: {solution.Failure}");
            Assert.DoesNotContain(solution.Warnings, warning => !warning.IsNote);
            AssertNear(expected, solution.At(end)[0], relativeError);
        }
    }
}
