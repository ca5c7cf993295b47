using Kermack.Numerics;

namespace Kermack.Tests.Numerics;

public class RootBracketTests
{
    [Fact]
    public void A_smooth_root_takes_few_evaluations()
    {
        int evaluations = 0;
        var root = RootBracket.Narrow(
            x =>
            {
                evaluations++;
                return Math.Exp(x) - 2;
            },
            0,
            5
        );
        Assert.Equal(Math.Log(2), root.Middle, 1e-15);
        Assert.InRange(evaluations, 3, 25);
    }

    [Fact]
    public void A_jump_is_narrowed_to_neighbouring_doubles() =>
        Assert.Equal(new Interval(Math.BitDecrement(0.3), 0.3), RootBracket.Narrow(x => x < 0.3 ? 1e-9 : -1, -7, 100));
}
