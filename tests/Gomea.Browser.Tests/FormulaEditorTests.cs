using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class FormulaEditorTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task The_editor_marks_a_fault_shows_the_structure_and_starts_a_run()
    {
        await using var visit = await dashboard.VisitAsync("new");
        var structure = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Structure found" });
        await visit.Select("Problem").SelectOptionAsync("formula");
        await Expect(structure).ToContainTextAsync("9 subfunctions of at most 2 variables");

        await visit.TextBox("Objective 1").FillAsync("x[0]^2 + <b>x[1]</b>");
        await Expect(visit.Page.Locator("mark")).ToHaveTextAsync("<");
        await Expect(visit.Text("Character 10:")).ToBeVisibleAsync();
        await visit.AssertAccessibleAsync();

        await visit.TextBox("Objective 1").FillAsync("x[0]^2 + x[1]^2");
        await visit.Button("Add objective").ClickAsync();
        await visit.TextBox("Objective 2").FillAsync("(x[0] - 1)^2 + x[1]*x[3]^2");
        await Expect(structure).ToContainTextAsync("No formula reads x[2]");
        await Expect(visit.Select("Algorithm")).ToHaveValueAsync("mo-rv-gomea");

        await visit.TextBox("Bounds").FillAsync("0, 1");
        await visit.TextBox("Evaluations").FillAsync("2000");
        await visit.Button("Start").ClickAsync();
        await Expect(visit.Text("Completed").First).ToBeVisibleAsync();
    }
}
