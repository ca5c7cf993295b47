using CsCheck;
using Kermack.Compilation.Lanes;

namespace Kermack.Tests.Compilation;

public class LaneFunctionTests
{
    [Fact]
    public void The_exponential_is_right_to_rounding_and_overflows_and_underflows()
    {
        var exp = Compile(LaneFunctions.Exp);

        Gen.Double[-700, 700].Seeded(1000, x => Assert.True(Math.Abs(exp(x) / Math.Exp(x) - 1) < 1e-15, $"At {x}"));
        Assert.Equal([0, 1, double.PositiveInfinity, double.NaN], [exp(-1e300), exp(0), exp(710), exp(double.NaN)]);
    }

    [Fact]
    public void The_logarithm_is_right_to_rounding_or_has_no_value()
    {
        var log = Compile(LaneFunctions.Log);

        Gen.OneOf(Gen.Double[-700, 700], Gen.Double[-1, 1])
            .Select(Math.Exp)
            .Seeded(1000, x => Assert.True(Math.Abs(log(x) - Math.Log(x)) <= 1e-15 * Math.Abs(Math.Log(x)), $"At {x}"));
        Assert.All([log(-1), log(0), log(double.Epsilon), log(double.PositiveInfinity)], value =>
            Assert.Equal(double.NaN, value)
        );
    }

    [Fact]
    public void Sines_and_cosines_are_right_to_rounding_over_many_turns()
    {
        var (sin, cos) = (Compile(LaneFunctions.Sin), Compile(LaneFunctions.Cos));

        Gen.OneOf(Gen.Double[-7, 7], Gen.Double[-1e9, 1e9])
            .Seeded(1000, x => Assert.True(Math.Abs(sin(x) - Math.Sin(x)) + Math.Abs(cos(x) - Math.Cos(x)) < 1e-15, $"At {x}"));
    }

    private static Func<double, double> Compile(Func<LaneCode, LaneValue, LaneValue> function)
    {
        var (layout, code) = (new LaneLayout(LaneWidth.Widest), new LaneCode(LaneWidth.Widest));
        int slot = layout.Take();
        code.Store(slot, function(code, code.Load(slot)));
        var (routine, frame) = (code.Finish(), new LaneFrame(layout));
        return x =>
        {
            long rounds = 1;
            frame[slot, 1] = x;
            routine(ref frame[0, 0], ref rounds);
            return frame[slot, 1];
        };
    }
}
