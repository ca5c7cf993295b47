using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Language;
using Kermack.Simulation;

namespace Kermack.Tests.Compilation;

public class LoopTests
{
    /// <summary>71 rows fill no whole number of vectors. The second sum has no fixed weights, so it is no matrix.</summary>
    private static readonly OdeSystem Mixed = new(
        ModelReader.Read(
            """
            index p, q = 1..71
            x[p]' = sum(q, x[q]/(1 + y[q])*M[p, q]) - sqrt(x[p])*cos(t)
            y[p]' = sum(q, x[q]*exp(-y[p]*y[q])) - y[p]/x[p]
            M[p, q] = k/(p + 72*q)
            k = 2
            """
        )
    );

    private static readonly double[] State = [.. Enumerable.Range(0, Mixed.Size).Select(k => 1.5 + Math.Sin(k))];

    [Fact]
    public void Every_kind_of_loop_gives_the_tapes_own_bits_and_follows_a_parameter()
    {
        var (kernel, inputs) = (Mixed.PlainRates, Mixed.NewInputs(Mixed.Start()));
        var evaluator = kernel.Bind(inputs);
        double[] looped = new double[Mixed.Size],
            registers = new double[kernel.Tape.Code.Length];
        Assert.Equal(5, kernel.Loops!.Loops.DistinctBy(loop => loop.GetType()).Count());
        foreach (double k in new[] { 2, 7.5 })
        {
            inputs[Mixed.Variables.SlotOf(new Symbol("k"))] = k;

            evaluator.Evaluate(0.3, State, looped);
            kernel.Tape.RunFixed(inputs, registers);
            kernel.Tape.Run(0.3, State, registers);

            Assert.Equal(kernel.Tape.Outputs.Select(output => registers[output]), looped);
            double last = Enumerable.Range(0, 71).Sum(q => State[q] / (1 + State[71 + q]) * k / (71 + 72 * (q + 1)));
            Assert.Equal(last - Math.Sqrt(State[70]) * Math.Cos(0.3), looped[70], 1e-14);
        }
    }

    [Fact]
    public void Slopes_through_long_sums_are_those_of_the_formulas()
    {
        var slopes = new Linearised(
            Mixed.PlainRates.Tape,
            Mixed.NewInputs(Mixed.Start()),
            State,
            [.. Enumerable.Range(0, Mixed.Size)]
        );
        double ValueOf(Symbol name) =>
            Mixed.Model.IndexOf(name) is >= 0 and int state ? State[state]
            : name == Symbol.Time ? 0
            : 2;
        foreach (var (row, column) in new[] { (0, 0), (3, 70), (3, 80), (75, 4), (75, 75), (141, 72) })
        {
            double exact = Mixed.Field.Formulas[row].Derivative(Mixed.Model.States[column].Symbol).Evaluate(ValueOf);

            Assert.Equal(exact, slopes.Row(row)[column], 1e-13);
            Assert.Equal(exact, slopes.Apply([.. State.Select((_, k) => k == column ? 1.0 : 0)])[row], 1e-13);
        }
    }
}
