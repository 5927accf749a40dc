using System.Collections;
using System.Text;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.New, "BashSession")]
[OutputType(typeof(BashSession))]
public sealed class NewBashSessionCommand : BashCmdlet, ISetupParameters
{
    [Parameter(Position = 0)]
    [ValidateSessionName]
    public string? Name { get; set; }

    [Parameter]
    public SwitchParameter Linked { get; set; }

    [Parameter]
    public IDictionary? Variable { get; set; }

    [Parameter]
    public IDictionary? Environment { get; set; }

    [Parameter]
    public SwitchParameter UseNewEnvironment { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? WorkingDirectory { get; set; }

    [Parameter]
    [ToEncoding]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter StrictText { get; set; }

    [Parameter]
    public BashUtilities Utilities { get; set; }

    [Parameter]
    public BashPathStyle PathStyle { get; set; }

    [Parameter]
    public IDictionary? Limit { get; set; }

    [Parameter]
    [AllowEmptyCollection]
    [SupportsWildcards]
    public string[]? AllowProgram { get; set; }

    private protected override void Process()
    {
        if (Linked && WorkingDirectory is not null)
        {
            throw Errors.Invalid("-WorkingDirectory cannot be given with -Linked: a linked session is always at PowerShell's location.");
        }

        ShellSettings settings = SetupParameters.ToSettings(this);
        if (MyInvocation.BoundParameters.ContainsKey(nameof(AllowProgram)))
        {
            // A list that came out empty is often $null, and must not mean that all is allowed.
            WildcardOptions options = OperatingSystem.IsWindows() ? WildcardOptions.IgnoreCase : WildcardOptions.None;
            WildcardPattern[] allowed = Array.ConvertAll(AllowProgram ?? [], name => Wildcards.Parse(name, options));
            settings.AllowsProgram = program => Array.Exists(allowed, pattern => pattern.IsMatch(ByteString.ToUnicode(program)));
        }

        Emit(new BashSession(ModuleState.Current, Name, host => Session.Create(host, settings, Linked ? LinkKind.BothWays : LinkKind.None)));
    }
}
