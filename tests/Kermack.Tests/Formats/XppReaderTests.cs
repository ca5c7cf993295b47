using Kermack.Formats;
using Kermack.Tests.Cli;
using static Kermack.Tests.Formats.Foreign;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Formats;

/// <summary>A | with spaces around it parts the lines of a file.</summary>
public class XppReaderTests
{
    private static string Lines(string text) => text.Replace(" | ", "\n");

    /// <summary>XPPAUT 6.11 gives the same values.</summary>
    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 64)]
    [InlineData("2**3/4*2", 4)]
    [InlineData("5+1<3", 6)]
    [InlineData("(1<2)&(2>=2)", 1)]
    [InlineData("(1==2)|not(0)", 1)]
    [InlineData("heav(0)+2*heav(-1)+4*heav(t+1)", 5)]
    [InlineData("sign(-3)+sign(0)", -1)]
    [InlineData("mod(-7,3)+flr(-1.5)*2", -2)]
    [InlineData("LOG(exp(2))+log10(1e3)+ln(1)", 5)]
    [InlineData("atan2(1,-1)*4/pi", 3)]
    [InlineData("if(t<.25)then(8)else(4)", 5)]
    [InlineData("sum(1,4)of(i'^2)", 30)]
    [InlineData("max(1,2)*min(3,4)", 6)]
    public void Reads_formulas_as_XPPAUT_does(string formula, double value) =>
        AssertNear(value, Read($"x'={formula}", "m.ode").ValueAt(1, "x"));

    [Theory]
    [InlineData("dX/dT = -K*x | PARAM k = 2 | INIT X=3", "X")]
    [InlineData("p j=1 k=2, | i x=3 | x'=-k*x*j | d | this is past the end", "x")]
    [InlineData("x(0)=3 | x'=-f(x,k) | f(k,x)=k*x | number k=2", "x")]
    [InlineData("x'=-loss | loss=k*\\ | x # a remark | !k=2*h | par h=1 | init x=3", "x")]
    [InlineData("\" a note {k=5} | x'=-2*x | aux shown=3*x | init x=1 | set fast {x=9} | @ xp=t,yp=x", "shown")]
    [InlineData("x[1..3]'=-[j]*x[j] | init x[1..3]=3", "x2")]
    [InlineData("%[1..2] | u[j]'=-[j]*u[j] | u[j](0)=3 | %", "u2")]
    [InlineData("x'=-2*x | par a=1.5 | global 0 t {x=2*a}", "x")]
    public void Reads_each_way_to_write_a_decay(string text, string name) =>
        AssertNear(3 * Math.Exp(-2), Read(Lines(text).ReplaceLineEndings("\r\n"), "m.ODE").ValueAt(1, name));

    [Theory]
    [InlineData("x'=10*(y-x) | y'=x*(28-z)-y | z'=x*y-8*z/3 | init x=1,y=1,z=1", true)]
    [InlineData("s'=10-s*i+(100-s-i)/7-s/10 | i'=s*i-i/3-i/10 | init s=99,i=1", false)]
    [InlineData("s'=0.1*(3-s)-s*i+(3-s-i)/7 | i'=s*i-0.1*i | init s=2,i=1", false)]
    [InlineData("x'=2*y*(1-x)-x | y'=3*x*(1-y)-y | init x=.1", false)]
    public void A_difference_is_a_compartment_only_if_it_cannot_fall_through_zero(string text, bool isReal) =>
        Assert.All(Read(Lines(text), "m.ode").States, state => Assert.Equal(isReal, state.IsReal));

    [Theory]
    [InlineData("par k=2 | x'=-k*X | init x=3 | done")]
    [InlineData("x'=-2*x | x(0)=3 | @ total=5")]
    public void Standard_input_is_known_by_its_lines(string text) =>
        AssertNear(3 * Math.Exp(-2), Table.Of("simulate - --times 1", Lines(text))["x"][0], 1e-6);

    [Theory]
    [InlineData("global 1 x-1 {x=0;y=y+1}", 2)]
    [InlineData("global -1 {1-x} {x=0;y=y+1}", 2)]
    [InlineData("global -1 x-1 {y=y+1} | init y=7", 7)]
    [InlineData("global 1 x+1 {y=y+1} | init y=7", 7)]
    [InlineData("global 1 x-2 {x=-5;y=x}", -5)]
    [InlineData("global 0 t-2 {y=x}", 2)]
    public void A_global_fires_on_a_crossing_in_its_direction(string text, double y) =>
        AssertNear(y, Read(Lines($"x'=1 | y'=0 | {text}"), "m.ode").ValueAt(2.5, "y"));

    [Theory]
    [InlineData("x'=t | @ t0=2", 2.5, "starts at t0 = 2")]
    [InlineData("x'=a | par a=1/4", 0.25, "XPPAUT itself reads only the number")]
    [InlineData("x'=2*3>1", 2, "Add brackets")]
    [InlineData("x'=1 | b x-x'", 1, "boundary condition")]
    public void Warns_of_what_may_surprise(string text, double x, string warning)
    {
        AssertNear(x, ModelFiles.Read(Lines(text), "m.ode", out var warnings).ValueAt(1, "x"));
        Assert.Contains(warning, Assert.Single(warnings).ToString());
    }

    [Theory]
    [InlineData("x'=-delay(x,1)", "m.ode:1: delay")]
    [InlineData("x'=w | wiener w", "m.ode:2: Wiener")]
    [InlineData("x'=ran(1)", "Random numbers")]
    [InlineData("x'=z | markov z 2", "Markov")]
    [InlineData("x'=h(t) | table h h.tab", "Tables")]
    [InlineData("x'=y | 0=x+y | solve y=1", "Algebraic")]
    [InlineData("u(t)=1+int{exp(-t)#u}", "Volterra")]
    [InlineData("x(t+1)=2*x", "Difference equations")]
    [InlineData("x'=2*x | @ meth=discrete", "Difference equations")]
    [InlineData("x'=1 | @ fold=x", "torus")]
    [InlineData("x'=erf(x)", "erf is not supported")]
    [InlineData("#include other.ode | x'=1", "#include")]
    [InlineData("x'=1 | global 0 x-1 {x=0}", "only for a fixed time")]
    [InlineData("x'=-gama*x | par gamma=1", "gama is not declared. Did you mean gamma")]
    [InlineData("r'=1 | par R=2", "case does not matter")]
    [InlineData("x'=a | par a=0,5", "5 is not a name")]
    [InlineData("x'=mod(t,a) | par a=-2", "negative divisor")]
    [InlineData("x'=not(x)<2", "applies not to the whole comparison")]
    [InlineData("x'=2x", "does not belong here")]
    [InlineData("x'=(1+x", "stops short")]
    [InlineData("x'=a | a=b | b=a", "in a circle")]
    [InlineData("par a=1", "no differential equation")]
    [InlineData("x'=f(x) | f(x)=f(x)", "calls itself")]
    [InlineData("x[1..999999]'=-x[j]", "more than 4,000,000 characters")]
    [InlineData("x'=sum(1,999999)of(x)", "more than 1,000,000 parts")]
    public void Refuses_by_name(string text, string pattern) => AssertRefused(Lines(text), "m.ode", pattern);
}
